// A plain text box for code, laid over a copy of its text that has line numbers, colours and the marked lines.
"use strict";
predprey.editor = (id, highlighted, { onEdit, onRun }) => {
  const { make, box } = predprey;
  const INDENT = "    ";
  const field = make("textarea", { id, wrap: "off", spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  field.setAttribute("autocorrect", "off");
  const copy = make("div", { className: "pp-copy highlight", ariaHidden: "true" });

  // The book's own lines keep the colours that the build gave them. Nothing typed is ever read as markup.
  const coloured = new Map(
    (highlighted?.innerHTML.split("\n") ?? []).map((html) => {
      const line = make("div", { innerHTML: html });
      return [line.textContent, line];
    }),
  );
  const redraw = () =>
    copy.replaceChildren(
      field.value.split("\n").reduce((all, text) => {
        all.append(coloured.get(text)?.cloneNode(true) ?? make("div", {}, text));
        return all;
      }, new DocumentFragment()),
    );

  // Only `execCommand` keeps the browser's undo. Tab is left alone, so that the keyboard is never trapped.
  const type = (text) => document.execCommand(text ? "insertText" : "delete", false, text);
  field.onkeydown = (event) => {
    const { value, selectionStart: start, selectionEnd: end } = field;
    const line = value.slice(0, start).split("\n").pop();
    if (event.isComposing || event.altKey) return;
    if (onRun && event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey)) onRun();
    else if (event.key === "Enter")
      type(`\n${line.match(/^[ \t]*/)[0]}${/^[^#]*:\s*(#.*)?$/.test(line) ? INDENT : ""}`);
    else if (event.key === "Backspace" && start === end && /^( {4})+$/.test(line)) {
      field.selectionStart = start - INDENT.length;
      type("");
    } else return;
    event.preventDefault();
  };
  field.oninput = () => {
    redraw();
    field.scrollTo(0, 0); // it may have scrolled before the copy made room
    onEdit();
  };

  return {
    element: box("pp-editor", box("pp-sheet", copy, field)),
    text: () => field.value,
    show(text) {
      field.value = text;
      redraw();
    },
    mark: (line) => copy.children[line - 1]?.classList.add("pp-faulty"),
    unmark: redraw,
  };
};
