// Play, pause, step and scrub. `onTime` gets the time to draw up to, which is Infinity once the run is whole.
"use strict";
predprey.player = (onTime) => {
  const { make, button, say } = predprey;
  const DURATION = 10000; // milliseconds for a whole run
  let [first, last, now, unit, frame] = [0, 0, 0, "", 0];

  const go = (time) => {
    now = predprey.clamp(time, first, last);
    scrubber.value = now;
    scrubber.ariaValueText = `${unit} ${now}`;
    say(clock, `${unit} ${now}`);
    onTime(now < last ? now : Infinity);
  };
  const pause = () => {
    cancelAnimationFrame(frame);
    frame = 0;
    say(toggle, "Play");
  };
  const play = (from = now < last ? now : first) => {
    pause();
    let [before, exact] = [undefined, from];
    const advance = (instant) => {
      exact += (Math.min(instant - (before ?? instant), 250) * (last - first)) / DURATION;
      before = instant;
      if (exact < last) frame = requestAnimationFrame(advance);
      else pause();
      if (Math.floor(exact) !== now) go(Math.floor(exact));
    };
    frame = requestAnimationFrame(advance);
    say(toggle, "Pause");
    go(from);
  };
  const stopAt = (time) => {
    pause();
    go(time);
  };

  const toggle = button("Play", () => (frame ? pause() : play()));
  const step = button("Step", () => stopAt(now < last ? now + 1 : first));
  const scrubber = make("input", {
    type: "range",
    ariaLabel: "Time shown",
    oninput: () => stopAt(Number(scrubber.value)),
  });
  const clock = make("span", { className: "pp-clock", ariaHidden: "true" });

  return {
    element: predprey.box("pp-player", toggle, step, scrubber, clock),
    replay: () => play(first),
    finish: () => stopAt(last),
    // A new run is shown whole, unless the last one was playing.
    load(span, timeUnit) {
      if (span[0] !== first) pause();
      [[first, last], unit] = [span, timeUnit];
      Object.assign(scrubber, { min: first, max: last });
      go(frame ? now : last);
    },
  };
};
