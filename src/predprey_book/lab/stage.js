// A lab's charts, side by side or, where only one fits, behind tabs.
// `host.pick(changes, done)` hears of a click on a map; `host.survey(panel, paint)` computes one, and returns how to stop.
"use strict";
predprey.stage = (lab, host) => {
  const { make, box, button } = predprey;
  const [tabs, area] = [make("div", { className: "pp-tabs", role: "group", ariaLabel: "Chart" }), box("pp-panels")];
  let [shown, chosen, scene] = [[], "", undefined];
  let survey = {}; // the map's { key, grid, stop }

  // A map's legend changes as it is refined. An unseen one with every colour keeps the map from moving.
  function roomForLegend(panel) {
    const { element, show } = predprey.legend();
    show(predprey.map.legend({ ...panel, shares: false }, { codes: predprey.range(2 * panel.regions.length) }));
    return Object.assign(element, { className: "pp-room" });
  }

  const parts = lab.panels.map((panel) => {
    const [holder, legend] = [box("pp-plot"), predprey.legend()];
    const pick = (x, y, done) => host.pick({ [panel.picks[0]]: x, [panel.picks[1]]: y }, done);
    const paint = (panel.kind === "scene" ? predprey.scenes[lab.study] : predprey.chart)(holder, panel, pick);
    const heading = box("pp-heading", make("p", { className: "pp-title" }, panel.title), legend.element);
    if (panel.kind === "map") heading.append(roomForLegend(panel));
    return {
      panel,
      element: box(`pp-panel pp-${panel.kind}`, heading, holder),
      tab: button(panel.tab, () => choose(panel.tab)),
      content: () => ({
        panel,
        runs: scene.runs.filter((run) => predprey.drawnSeries(panel, run).length),
        grid: survey.panel === panel ? survey.grid : undefined,
      }),
      draw() {
        const remark = scene.remark && this === shown[0] ? [["words", predprey.INK, scene.remark]] : [];
        legend.show([...paint({ ...this.content(), time: scene.time }), ...remark]);
      },
    };
  });

  function choose(tab) {
    chosen = (shown.find(({ panel }) => panel.tab === tab) ?? shown[0]).panel.tab;
    for (const part of shown) {
      part.tab.ariaPressed = part.element.classList.toggle("pp-chosen", part.panel.tab === chosen);
    }
  }

  // A map does not depend on the two settings that are its axes. The old one stays up until the new one comes.
  function refreshMap(part, settings) {
    const key = JSON.stringify(Object.entries(settings).filter(([name]) => !part.panel.picks.includes(name)));
    if (key === survey.key) return;
    survey.stop?.();
    const old = survey.panel === part.panel ? survey.grid : undefined;
    survey = { key, panel: part.panel, grid: old && { ...old, exact: false } };
    part.element.ariaBusy = true;
    survey.stop = host.survey(part.panel, (grid) => {
      survey.grid = part.element.grid = grid;
      part.element.ariaBusy = !grid.exact;
      part.draw();
    });
  }

  return {
    element: box("pp-charts", tabs, area),
    choose,
    contents: () => shown.map((part) => part.content()),
    timePanel: () => {
      const timed = shown.map(({ panel }) => panel).filter((panel) => panel.kind === "time");
      return timed.find((panel) => panel.tab === chosen) ?? timed[0];
    },

    // Takes the charts that this run has. If the one in front ignores the control that moved, another comes up.
    load(run, moved) {
      const wanted = parts.filter(({ panel }) => predprey.drawnSeries(panel, run).length);
      if (wanted.some((part, i) => part !== shown[i])) {
        shown = wanted;
        tabs.replaceChildren(...shown.map((part) => part.tab));
        area.replaceChildren(...shown.map((part) => part.element));
      }
      const heeding = shown.map(({ panel }) => panel).filter((panel) => !panel.ignores.includes(moved));
      choose(heeding.some((panel) => panel.tab === chosen) ? chosen : heeding[0].tab);
      for (const part of shown) if (part.panel.kind === "map") refreshMap(part, run.settings);
    },

    draw(next = scene) {
      scene = next;
      for (const part of shown) part.draw();
    },
  };
};
