// One run of a cell: what Python sends back goes into the student's work, and the page shows it from there.
"use strict";
// `cells` end with the one to run. `tell` gets the run's progress as { words, share, problem }, and nothing at its end.
// `onChart` gets each chart's part, with a chart whose values can be read.
predprey.runCell = (python, work, cells, { tell, onChart }) => {
  const LONG = 10_000; // ms, after which a loop may be endless
  const BATCH = 100; // ms; a loop can print far faster than the storage can be written
  const cell = cells.at(-1);
  const request = cells.map(({ name, text }) => ({ name, code: text() }));
  const placeOf = (name) => request.findIndex((item) => item.name === name);
  const ranOn = cells.map(({ id, text, isEdited }) => ({ id, text: text(), edited: isEdited() }));
  const parts = [];
  let started, batch, reminder;

  function keep(end = "unfinished") {
    clearTimeout(batch);
    batch = undefined;
    if (started) work.set(`output ${cell.id}`, { parts: [...parts], end, ranOn });
  }
  function add(part) {
    parts.push(part);
    batch ??= setTimeout(keep, BATCH);
  }
  function finish(end, progress) {
    clearTimeout(reminder);
    keep(end);
    tell(progress);
  }

  const handlers = {
    loading: (share) => tell({ words: "Loading Python, which is about 22 MB the first time…", share }),
    waiting: () => tell({ words: "Waiting for another cell. Stop ends both." }),
    running() {
      started = true;
      cells.forEach((item) => item.editor.unmark());
      tell({ words: "Running…" });
      keep();
      const words = "Still running. If you expected it to be quick, press Stop, and look for a loop that never ends.";
      reminder = setTimeout(tell, LONG, { words });
    },
    text: (text) => add({ kind: "printed", text: (parts.at(-1)?.kind === "printed" ? parts.pop().text : "") + text }),
    async chart(text) {
      const [chart, { colours }] = [JSON.parse(text), work.about];
      const part = await predprey.pictureOf(chart, colours, cell.editor.element.clientWidth);
      onChart(part, predprey.plot(chart, colours));
      add(part);
    },
    cut: (text) => add({ kind: "cut", text }),
    error(text) {
      const [places, words] = JSON.parse(text);
      // In each cell, the line that was reached last.
      for (const [name, line] of new Map(places)) cells[placeOf(name)].editor.mark(line);
      const lines = places.slice(-4).map(([name, line]) => ({
        place: `${name}, line ${line}`,
        text: (request[placeOf(name)].code.split("\n")[line - 1] ?? "").trim().slice(0, 200),
      }));
      add({ kind: "error", text: words, lines });
    },
    done: () => finish(parts.some(({ kind }) => kind === "error") ? "error" : "finished"),
    stopped: () => finish("stopped"),
    // If Python never started, the last output still stands.
    unable(text) {
      add({ kind: "error", text, lines: [] });
      finish("error", started ? undefined : { problem: text });
    },
  };
  python.run({ cells: request, hear: (kind, text) => handlers[kind](text) });
};
