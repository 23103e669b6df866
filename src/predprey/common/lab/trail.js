// The states that a lab has been in, for its own Back button and for the browser's.
"use strict";
predprey.trail = (first) => {
  const ONE_GESTURE = 700; // milliseconds; moves of one control that follow sooner are undone together
  const states = [first];
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  let [lastMoved, lastTime, pending, timer] = [];

  const write = (method, state, mark = null) => {
    try {
      history[method](mark, "", predprey.link.write(state));
    } catch {
      // A sandboxed frame may not touch its address.
    }
  };
  const flush = () => {
    clearTimeout(timer);
    if (pending) write("replaceState", pending, history.state);
    pending = undefined;
  };

  return {
    canGoBack: () => states.length > 1,
    add(state, { moved, fromAfar }) {
      if (same(state, states.at(-1))) return;
      const continues = moved && moved === lastMoved && performance.now() - lastTime < ONE_GESTURE;
      [lastMoved, lastTime] = [moved, performance.now()];
      if (continues) {
        // Browsers limit how often a page may rewrite its address.
        pending = states[states.length - 1] = state;
        clearTimeout(timer);
        timer = setTimeout(flush, 150);
      } else {
        flush();
        states.push(state);
        write("pushState", state, fromAfar ? null : { depth: states.length });
      }
    },
    back() {
      flush();
      lastMoved = undefined;
      // The browser goes back too, unless that would move the reader or the page around the lab.
      const inStep = history.state?.depth === states.length && window === top;
      states.pop();
      if (inStep) history.back();
      else write("pushState", states.at(-1));
      return states.at(-1);
    },
    // So that the browser's Back returns to the lab as it is now.
    leave() {
      flush();
      write("pushState", states.at(-1));
    },
    // The browser has gone back or forward to this state.
    arrive(state) {
      [pending, lastMoved] = [];
      if (same(state, states.at(-2))) states.pop();
      else if (!same(state, states.at(-1))) states.push(state);
    },
  };
};
