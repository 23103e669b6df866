// The cells that a student can edit and run: those of the chapter, and one in each Code exercise.
"use strict";
predprey.code = (about, work) => {
  const { make, box, button, say } = predprey;
  const python = about.wheels.length ? predprey.python(work.root, about.wheels) : null;
  const cells = [];
  const ofChapter = () => cells.filter((cell) => !cell.exercise);

  const withoutPython = () => {
    const place = about.notebook ? make("a", { href: "#my-work" }, "the student’s notebook") : "a notebook of your own";
    return make("span", { className: "pp-no-python" }, "This copy has no Python, so run your code in ", place, ".");
  };

  function add(root) {
    const exercise = root.closest(".exercise");
    const number = ofChapter().length + 1;
    const id = exercise ? JSON.parse(root.dataset.about) : `cell-${number}`;
    const name = exercise ? predprey.nameOf(exercise) : `Cell ${number}`;
    const [highlighted, published] = [".cell_input pre", ".cell_output"].map((part) => root.querySelector(part));
    const original = highlighted?.textContent.trimEnd() ?? "";
    const editor = predprey.editor(`code-${id}`, highlighted, { onEdit: edited, onRun: python && run });
    const status = make("span", { className: "pp-status", role: "status" });
    const progress = make("progress", { hidden: true, ariaLabel: "Loading Python" });
    const output = make("div", { className: "pp-output", role: "log", ariaLabel: `Output of ${name}` });
    const undo = button("Undo the reset", () => {
      load(discarded);
      edited();
      reset.focus();
    });
    const reset = button("Reset", () => {
      if (busy) python.stop();
      const before = editor.text();
      load(null);
      edited();
      if (before !== original) [discarded, undo.hidden] = [before, false];
    });
    const isEdited = () => editor.text() !== original;
    const charts = () => [...output.querySelectorAll(".pp-chart:has(canvas)")];
    const cell = { id, name, exercise, original, editor, isEdited, charts, warnIfStale };
    let busy, discarded;
    let ranOn = []; // the cells behind the output, each with the code that it had

    // Only Python knows which cells the book's own output needed, so any change above may bear on it.
    function warnIfStale() {
      const behind = published?.hidden === false ? [...above(), cell].map((item) => [item, item.original]) : ranOn;
      const [changed] = behind.find(([item, code]) => item.editor.text() !== code) ?? [];
      const advice = `Run ${changed === cell ? "it" : "this"} to bring the output up to date.`;
      const words = `${changed?.name} has changed. ${python ? advice : "The output is that of the book’s code."}`;
      if (!busy && (changed || status.textContent.includes("has changed"))) say(status, changed ? words : "");
    }
    const above = () => cells.slice(0, cells.indexOf(cell)).filter((item) => !item.exercise);

    function load(text) {
      editor.show(text ?? original);
      output.replaceChildren();
      ranOn = [];
      say(status, "");
      undo.hidden = true;
      if (published) published.hidden = isEdited(); // the book's output is for the book's code
      cells.forEach((item) => item.warnIfStale());
    }
    function edited() {
      undo.hidden = true;
      work.set(`code ${id}`, isEdited() ? editor.text() : null);
      work.set(`output ${id}`, null);
      cells.forEach((item) => item.warnIfStale());
    }

    // An exercise may use any of the chapter's cells above it, but not another exercise.
    function run() {
      if (busy) return;
      busy = true;
      const request = [...above(), cell].map((item) => ({
        name: item.name,
        code: item.editor.text(),
        original: item.original,
      }));
      const [first, record] = [[], []];
      let failed = false;
      const finish = (words) => {
        busy = false;
        say(status, words);
        warnIfStale();
        if (record.length && request.at(-1).code === editor.text()) work.set(`output ${id}`, record.join(""));
      };
      const handlers = {
        loading(share) {
          progress.value = Math.max(share, 0.04);
          say(status, "Loading Python, which is about 22 MB the first time…");
        },
        waiting: () => say(status, "Waiting for another cell. Stop ends both."),
        running() {
          for (const item of cells) item.editor.unmark();
          if (published) published.hidden = true;
          output.replaceChildren();
          ranOn = [[cell, request.at(-1).code]];
          say(status, "Running…");
        },
        first(needed) {
          const [other, { code }] = [cells, request].map((list) => list.find((item) => item.name === needed));
          first.push(code === other.original ? needed : `${needed} (as you changed it)`);
          ranOn.push([other, code]);
        },
        text(text) {
          if (!output.lastChild?.matches(".pp-printed"))
            output.append(make("pre", { className: "pp-printed", tabIndex: 0 }));
          output.lastChild.append(text);
          record.push(text);
        },
        chart(text) {
          output.append(predprey.plot(JSON.parse(text), about.colours));
          record.push("[a chart]\n");
        },
        cut: (words) => output.append(make("p", { className: "pp-cut" }, `The output is cut. ${words}`)),
        error(text) {
          const [places, words] = JSON.parse(text);
          // In each cell, the line that was reached last.
          for (const [place, line] of new Map(places)) cells.find((item) => item.name === place).editor.mark(line);
          const quoted = places.slice(-4).flatMap(([place, line]) => {
            const source = request.find((item) => item.name === place).code.split("\n")[line - 1] ?? "";
            return [`${place}, line ${line}:\n    `, make("mark", {}, source.trim().slice(0, 200)), "\n"];
          });
          const told = [...quoted, make("b", {}, words), `\n${predprey.advice(words)}`];
          output.append(make("pre", { className: "pp-error", tabIndex: 0 }, ...told));
          record.push(output.lastChild.textContent);
          failed = true;
        },
        done() {
          const after = first.length ? `, after running ${new Intl.ListFormat("en").format(first)}` : "";
          const silent = output.hasChildNodes() ? "" : " It printed nothing.";
          finish(failed ? "It stopped at an error." : `Done${after}.${silent}`);
        },
        stopped: () => finish("Stopped."),
        unable(words) {
          output.replaceChildren(make("p", { className: "pp-error" }, words));
          finish("");
        },
      };
      python.run({
        cells: request,
        hear(kind, text) {
          handlers[kind](text);
          progress.hidden = kind !== "loading";
          root.classList.toggle("pp-busy", busy);
        },
      });
    }

    const label = make("label", { htmlFor: `code-${id}` }, exercise ? `Your code for ${name}` : name);
    const keys = make("span", { className: "pp-keys" }, "Edit it here.", python ? " Shift+Enter runs it." : "");
    const running = python ? [button("Run", run), button("Stop", python.stop)] : [withoutPython()];
    const buttons = box("pp-buttons", ...running, reset, undo, progress, status);
    root.replaceChildren(box("pp-code-name", label, keys), editor.element, buttons, output, published ?? "");
    cells.push(cell);
    work.watch(`code ${id}`, load);
  }

  document.querySelectorAll(".pp-code").forEach(add);
  return cells;
};
