// Reading values off a chart. A scene is { runs, time, grid }: the current run and then the kept ones.
"use strict";
(() => {
  const { clamp } = predprey;
  const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
  const figure = (value) =>
    Math.abs(value) >= 1000 ? predprey.fixed(value) : digits.format(Number(value.toFixed(5)) + 0);
  const finely = (value) => (value && Math.abs(value) < 0.001 ? value.toExponential(2) : figure(value));
  const plain = (label) => label.replace(/ \(.*\)$/, "");

  predprey.drawnSeries = (panel, run) =>
    panel.series.filter((series) => series.name in run.series && (series.keeps || !run.tag));
  const readable = (panel, run) =>
    predprey.drawnSeries(panel, run).filter(({ label, kind }) => label && kind !== "band" && kind !== "marker");

  // Each series' value at the x nearest to this one; for many runs, the range of their values.
  predprey.valuesAt = (panel, run, x) =>
    readable(panel, run).flatMap(({ name, label }) => {
      const [xs, ys] = run.series[name];
      let [least, found] = [panel.kind === "time" ? 0.5 : Infinity, []];
      for (let i = 0; i < xs.length; i++) {
        const gap = Math.abs(xs[i] - x);
        if (gap < least) [least, found] = [gap, []];
        if (gap === least && !Number.isNaN(ys[i])) found.push(ys[i]);
      }
      const ends = new Set([Math.min(...found), Math.max(...found)].map(panel.exact ? finely : figure));
      return found.length ? [`${label}: ${[...ends].join(" to ")}`] : [];
    });

  const along = (panel, { runs }, x) => ({
    x,
    lines: [
      `${plain(panel.x_label)} ${panel.kind === "time" ? x : figure(x)}`,
      ...predprey.valuesAt(panel, runs[0], x),
      ...runs.slice(1).map((run) => `${run.tag} – ${predprey.valuesAt(panel, run, x).join(", ") || "ended"}`),
    ],
  });

  const points = (panel, { runs, time }) =>
    runs.flatMap((run) =>
      readable(panel, run).flatMap((series) => {
        const [[xs, ys], times] = [run.series[series.name], predprey.timesOf(panel, series, run)];
        const label = run.tag ? `Kept run ${run.tag}` : series.label;
        return Array.from(xs, (x, i) => ({ x, y: ys[i], then: times?.[i], label })).filter(
          (p) => p.y >= 0 && !(p.then > time),
        );
      }),
    );

  // Each kind has `at`, for a place on the chart, and `moved`, for a step from the last spot. Both give a spot:
  // { x, y, lines }, with no y if it is a whole upright line.
  const PROBES = {
    time: (panel) => ({
      at: (scene, x) => {
        const [first, last] = scene.runs[0].span;
        return along(panel, scene, clamp(Math.round(x), first, Math.min(last, scene.time)));
      },
      moved(scene, spot, right, up) {
        return this.at(scene, spot ? spot.x + right + 10 * up : -Infinity);
      },
    }),

    curve: (panel, u) => ({
      at(scene, x) {
        if (!panel.exact) return along(panel, scene, clamp(Number(x.toPrecision(3)), ...panel.x_range));
        const [xs] = scene.runs[0].series[panel.series[0].name]; // a student's own values, so none in between
        return along(
          panel,
          scene,
          xs.reduce((best, own) => (Math.abs(own - x) < Math.abs(best - x) ? own : best)),
        );
      },
      moved(scene, spot, right, up) {
        const step = (u.over.clientWidth / 50) * (right + 5 * up);
        if (!spot) return this.at(scene, u.posToVal(0, "x"));
        const tries = predprey.range(50).map((n) => u.posToVal(u.valToPos(spot.x, "x") + (n + 1) * step, "x"));
        return this.at(scene, tries.find((x) => this.at(scene, x).x !== spot.x) ?? spot.x);
      },
    }),

    points: (panel, u) => {
      const spotAt = (all, index) => {
        if (!all[index]) return undefined;
        const { x, y, then, label } = all[index];
        const heading = then === undefined ? label : `${label}, at time ${Number(then.toFixed(1))}`;
        return {
          x,
          y,
          index,
          lines: [heading, `${plain(panel.x_label)} ${figure(x)}`, `${plain(panel.y_label)} ${figure(y)}`],
        };
      };
      return {
        at(scene, x, y) {
          const [across, up] = ["x", "y"].map((axis) => u.scales[axis].max - u.scales[axis].min);
          const all = points(panel, scene);
          const gaps = all.map((point) => Math.hypot((point.x - x) / across, (point.y - y) / up));
          return spotAt(
            all,
            gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0),
          );
        },
        moved(scene, spot, right, up) {
          const all = points(panel, scene);
          return spotAt(all, spot ? clamp(spot.index + right + 10 * up, 0, all.length - 1) : 0);
        },
      };
    },

    // Its spots are the points that the cells are coloured by.
    map: (panel) => ({
      at(scene, x, y) {
        return this.moved(scene, { x, y }, 0, 0);
      },
      moved({ runs, grid }, spot, right, up) {
        if (!grid) return undefined;
        const [[ownX], [ownY]] = runs[0].series[panel.series[0].name];
        const index = (value, range, step) =>
          clamp(predprey.map.index(value, range, grid.cells) + (spot ? step : 0), 0, grid.cells - 1);
        const [column, row] = [index(spot?.x ?? ownX, panel.x_range, right), index(spot?.y ?? ownY, panel.y_range, up)];
        const { x, y, words } = predprey.map.cell(panel, grid, column, row);
        return { x, y, lines: [words, `${panel.x_label} ${x}`, `${panel.y_label} ${y}`] };
      },
    }),
  };

  // Wires hover, tap and the keyboard to a plot. Returns a function that gives it a new scene.
  predprey.probe = (u, holder, panel, pick) => {
    const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
    const probe = PROBES[panel.kind](panel, u);
    const [mark, reading] = [
      predprey.box("pp-mark"),
      predprey.make("div", { className: "pp-reading", ariaLive: "polite" }),
    ];
    let scene, spot, dragging;
    u.over.append(mark);
    holder.append(reading);

    const show = (found) => {
      spot = found;
      mark.hidden = !spot;
      predprey.say(reading, spot?.lines.join("\n") ?? "");
      if (!spot) return;
      const left = u.valToPos(spot.x, "x");
      mark.classList.toggle("pp-rule", spot.y === undefined);
      Object.assign(mark.style, { left: `${left}px`, top: `${spot.y === undefined ? 0 : u.valToPos(spot.y, "y")}px` });
      const leftwards = left > u.over.clientWidth / 2;
      Object.assign(reading.style, {
        left: leftwards ? `${u.over.offsetLeft + 4}px` : "",
        right: leftwards ? "" : "4px",
      });
    };
    const point = (event) => {
      const { left, top } = u.over.getBoundingClientRect();
      const values = [u.posToVal(event.clientX - left, "x"), u.posToVal(event.clientY - top, "y")];
      show(probe.at(scene, ...(panel.picks ? predprey.map.under(u, panel, event) : values)));
      if (dragging && spot) pick(spot.x, spot.y, false);
    };
    const release = (event) => {
      if (dragging && spot) pick(spot.x, spot.y, true);
      if (dragging && event.pointerType !== "mouse") show(); // it would hide the map, and the sentence now says the same
      dragging = false;
    };
    Object.assign(u.over, { onpointermove: point, onpointerup: release, onpointercancel: release });
    u.over.onpointerdown = (event) => {
      dragging = Boolean(panel.picks) && event.button === 0;
      if (dragging) u.over.setPointerCapture(event.pointerId);
      point(event);
    };
    u.over.onpointerleave = (event) => event.pointerType === "mouse" && show(); // after a tap, the values stay
    holder.onblur = () => show();
    holder.onkeydown = (event) => {
      if (event.altKey || event.metaKey) return; // the browser's Back
      const stride = panel.picks && event.shiftKey ? 10 : 1;
      if (KEYS[event.key]) show(probe.moved(scene, spot, ...KEYS[event.key].map((step) => stride * step)));
      else if (event.key === "Escape" && spot) show();
      else if (event.key === "Enter" && spot && panel.picks) pick(spot.x, spot.y, true);
      else return;
      event.preventDefault();
      event.stopPropagation(); // the book turns its pages by the arrow keys
    };
    show();

    return (next) => {
      scene = next;
      if (spot) show(probe.at(scene, spot.x, spot.y));
    };
  };
})();
