// The cells that a student can edit and run: those of the chapter, and one in each Code exercise.
"use strict";
predprey.code = (work) => {
  const { make, box, button, say, output } = predprey;
  const { about } = work;
  const python = about.wheels.length ? predprey.python(work.root, about.wheels) : null;
  const cells = [];

  const withoutPython = () => {
    const place = about.notebook ? make("a", { href: "#my-work" }, "the student’s notebook") : "a notebook of your own";
    return make("span", { className: "pp-no-python" }, "This copy has no Python, so run your code in ", place, ".");
  };

  function add(root) {
    const exercise = root.closest(".exercise");
    const above = cells.filter((item) => !item.exercise); // an exercise may use these, but not another exercise
    const { id } = predprey.keptAs(exercise ?? root);
    const name = exercise ? predprey.nameOf(exercise) : `Cell ${above.length + 1}`;
    const [highlighted, published] = [".cell_input pre", ".cell_output"].map((part) => root.querySelector(part));
    const original = highlighted?.textContent.trimEnd() ?? "";
    const [CODE, OUTPUT] = [`code ${id}`, `output ${id}`];
    const drawn = new WeakMap(); // the element of each part of the output
    let progress; // of this tab's run

    const text = () => work.get(CODE)?.text ?? original;
    const isEdited = () => text() !== original;
    const discarded = () => work.get(CODE)?.discarded ?? [];
    const edit = (code, list = discarded()) =>
      work.set(CODE, { text: code === original ? null : code, discarded: list });
    // The output of discarded code is hidden, and comes back with it.
    const result = () => {
      const item = work.get(OUTPUT);
      return isEdited() || (item?.ranOn.at(-1)?.text ?? original) === original ? item : undefined;
    };
    const staleness = () => (result() ? output.staleness(result(), [...above, cell]) : "");
    const state = () => (result() ? `${output.ending(result(), cells)} ${staleness()}`.trim() : "");

    const editor = predprey.editor(`code-${id}`, highlighted, {
      onEdit: () => edit(editor.text()),
      onRun: python && run,
    });
    const cell = { id, name, exercise, original, editor, text, isEdited, result, state, stop };
    const status = make("span", { className: "pp-status", role: "status" });
    const bar = make("progress", { ariaLabel: "Loading Python" });
    const shown = make("div", { className: "pp-output", role: "log", ariaLabel: `Output of ${name}` });
    const isBusy = () => Boolean(progress?.words);

    function adviceOnPublished() {
      const changed = published && !published.hidden && above.find((item) => item.isEdited());
      const advice = python ? "Run this to bring the output up to date." : "The output is that of the book’s code.";
      return changed ? `${changed.name} has changed. ${advice}` : "";
    }
    function show() {
      if (editor.text() !== text()) editor.show(text());
      undo.hidden = !discarded().length;
      if (published) published.hidden = isEdited() || Boolean(result()); // the book's output is for the book's code
      const problem = progress?.problem ? [make("p", { className: "pp-error" }, progress.problem)] : [];
      const parts = (result()?.parts ?? []).map(
        (part) => drawn.get(part) ?? drawn.set(part, output.draw(part)).get(part),
      );
      const wanted = [...problem, ...parts];
      if (wanted.length !== shown.children.length || wanted.some((part, i) => part !== shown.children[i]))
        shown.replaceChildren(...wanted);
      say(status, progress?.words ?? (state() || adviceOnPublished()));
      bar.hidden = progress?.share === undefined;
      bar.value = Math.max(progress?.share ?? 0, 0.04);
      root.classList.toggle("pp-busy", isBusy());
      root.classList.toggle("pp-stale", !isBusy() && Boolean(staleness()));
    }

    function run() {
      if (isBusy()) return;
      const tell = (now) => show((progress = now));
      predprey.runCell(python, work, [...above, cell], { tell, onChart: (part, chart) => drawn.set(part, chart) });
    }
    function stop() {
      if (isBusy()) python.stop();
    }

    // The editor changes its height, and the buttons must stay under the pointer.
    const inPlace = (act) => () => {
      const top = buttons.getBoundingClientRect().top;
      act();
      scrollBy({ top: buttons.getBoundingClientRect().top - top, behavior: "instant" });
    };
    const reset = button(
      "Reset",
      inPlace(() => {
        stop();
        if (isEdited()) edit(original, [...discarded(), text()]);
        else if (result()) work.set(OUTPUT, null);
      }),
    );
    // Whatever has been typed since the reset joins the queue, so pressing this loses nothing.
    const undo = button(
      "Undo the reset",
      inPlace(() => {
        edit(discarded().at(-1), [...(isEdited() ? [text()] : []), ...discarded().slice(0, -1)]);
        if (undo.hidden) reset.focus({ preventScroll: true });
      }),
    );

    const label = make("label", { htmlFor: `code-${id}` }, exercise ? `Your code for ${name}` : name);
    const keys = make("span", { className: "pp-keys" }, "Edit it here.", python ? " Shift+Enter runs it." : "");
    const running = python ? [button("Run", run), button("Stop", python.stop)] : [withoutPython()];
    const buttons = box("pp-buttons", ...running, reset, undo, bar, status);
    const heading = box("pp-code-name", label, keys);
    root.replaceChildren(heading, editor.element, buttons, work.warning(CODE, OUTPUT), shown, published ?? "");
    cells.push(cell);
    editor.show(text());
    work.watch(CODE, `${name}, code`, show);
    work.watch(OUTPUT, `${name}, output`, show);
    work.onChange((changed) => above.some((item) => changed === `code ${item.id}`) && show());
  }

  document.querySelectorAll(".pp-code").forEach(add);
  return cells;
};
