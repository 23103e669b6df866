// A lab's view in Jupyter. Its other half is widget.py, which has the controls and computes the runs and the maps.
"use strict";
export default {
  render({ model, el }) {
    const GRIDS = [20, predprey.map.CELLS]; // cells a side: the first at once, the second when the controls have come to rest
    const REST = 250;
    const lab = model.get("lab");
    const bytes = (view) => view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
    const root = predprey.box("pp-notebook");
    let choices, onMap, nextPick, picking;

    // The kernel takes its messages in turn, so a drag must not send them faster than it answers.
    const pick = (changes, done) => {
      nextPick = changes;
      if (picking && !done) return;
      model.send({ pick: nextPick });
      [nextPick, picking] = [undefined, true];
    };

    const survey = (panel, paint) => {
      const job = Math.random(); // another view of the same lab gets the answers too
      const ask = (cells) => model.send({ job, panel: lab.panels.indexOf(panel), cells });
      let timer;
      onMap = (answer, codes) => {
        if (answer.job !== job) return;
        paint({ cells: answer.cells, codes, exact: answer.cells === GRIDS[1] });
        if (answer.cells === GRIDS[0]) timer = setTimeout(() => ask(GRIDS[1]), REST);
      };
      ask(GRIDS[0]);
      return () => clearTimeout(timer);
    };

    const view = predprey.view(root, lab, { pick, survey });
    const show = () => {
      const run = model.get("run");
      const series = Object.entries(run.outcome.series).map(([name, xy]) => [
        name,
        xy.map((axis) => new Float64Array(bytes(axis))),
      ]);
      const how = { afresh: choices !== (choices = run.choices), moved: run.moved };
      view.show({ ...run.outcome, series: Object.fromEntries(series) }, run.settings, run.task, how);
    };
    const hear = (message, buffers) => {
      if (message.job) onMap(message, new Uint8Array(bytes(buffers[0])));
      if (message.csv) view.saveCsv(message.csv);
      if (message.replay) view.replay();
      if (message.picked) {
        picking = false;
        if (nextPick) pick(nextPick);
      }
    };

    const work = predprey.box("pp-work", predprey.box("pp-buttons", view.keep), view.kept);
    root.append(view.card, view.stage, work);
    el.append(root);
    show();
    model.on("change:run", show);
    model.on("msg:custom", hear);
  },
};
