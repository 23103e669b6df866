// The saved file: one page that anyone can read, which ends with the record that it was made from.
"use strict";
predprey.report = (work, { cells, exercises, checks }) => {
  const { make, items, link, output } = predprey;
  const HEAD = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<base target="_blank"><style>
html { background: white; color: #222832; }
body { max-width: 48em; margin: auto; padding: 1em; font: 16px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h3 { margin-bottom: 0.3em; } figure { margin: 0; } img { display: block; max-width: 100%; }
pre, .typed { padding: 0.4em 0.7em; border-left: 4px solid #1f80c0; background: #f3f5f7; white-space: pre-wrap; }
.pp-printed, .pp-error { border-color: #888; background: none; } .pp-error { border-color: #d55e00; }
</style>`;
  const labs = predprey.labsOnPage();
  const tasks = labs.flatMap((lab) => [{ id: "", title: "Free play" }, ...lab.tasks].map((task) => ({ ...task, lab })));

  const textOf = (name) => work.get(name)?.text ?? "";
  const typed = (text) => (text ? [make("p", { className: "typed" }, text)] : []);
  const inTurn = (list) => typed(list.join("\nand later: ") || "none");
  const section = (title, parts) => (parts.length ? [make("h2", {}, title), ...parts] : []);
  const headed = (title, parts) => (parts.length ? [make("h3", {}, title), ...parts] : []);

  function linked(words, lab, query) {
    const { task, settings } = link.read(lab, query).state;
    const start = link.startOf(lab, task).settings;
    const changes = lab.controls
      .filter(({ name }) => settings[name] !== start[name])
      .map((control) => predprey.settingInWords(control, settings[control.name]));
    const href = link.write({ task, settings });
    const anchor = /^(https?|file):/.test(href) ? make("a", { href }, "Open this run") : link.query({ task, settings });
    return make("p", {}, `${words} – ${changes.join("; ") || "as the task begins"}. `, anchor);
  }
  function settingsOf(task, words = "My last settings") {
    const query = task && textOf(`settings ${task.id || task.lab.study}`);
    return query ? [linked(words, task.lab, query)] : [];
  }

  function codeOf(cell) {
    if (!cell?.isEdited() && !cell?.result()) return [];
    return [
      make("pre", { className: "code" }, cell.text()),
      make("p", { className: "state" }, cell.state() || "It has not been run."),
      ...(cell.result()?.parts ?? []).map(output.draw),
    ];
  }

  function answerTo({ id, title, parts }) {
    const numbers = parts.map(({ label, text, mark, tried }) => {
      const answer = mark() ? [make("b", {}, text()), ` – ${mark()}`] : ["not answered"];
      return make("li", {}, `${label}: `, ...answer, tried() && ` (${tried()})`);
    });
    const answer = [
      ...(numbers.length ? [make("ul", {}, ...numbers)] : []),
      ...typed(textOf(`words ${id}`)),
      ...codeOf(cells.find((cell) => cell.id === id)),
      ...settingsOf(tasks.find((task) => task.id === id)),
    ];
    return headed(title, answer.length ? answer : [make("p", {}, "Not answered.")]);
  }

  const experiment = (task) =>
    headed(`${task.number} (${task.title})`, [
      make("p", {}, task.question, " My prediction:"),
      ...inTurn(work.listed(`predictions ${task.id}`)),
      ...settingsOf(task),
    ]);
  const unplaced = (name) => {
    const item = work.get(name);
    return headed(name, item.parts?.map(output.draw) ?? typed(items.asText(item)));
  };

  const [heading, saved] = [predprey.wordsOf(document.querySelector("h1")), new Date()];
  const parts = exercises.flatMap((exercise) => exercise.parts);
  const right = parts.filter((part) => part.mark().startsWith("✓")).length;
  const others = tasks.filter((task) => !task.question && !exercises.some(({ id }) => id === task.id));
  const record = {
    format: items.FORMAT,
    page: work.about.page,
    title: heading,
    saved: saved.toISOString(),
    exercises: Object.fromEntries(exercises.map(({ id, title }) => [id, title])),
    items: work.all(),
  };
  // In plain ASCII with no markup, the record survives an editor or a mail program that changes the encoding.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const data = JSON.stringify(record).replace(/[^ -~]|[<>&]/g, escaped);

  const page = document.implementation.createHTMLDocument(`My work: ${heading}`);
  page.documentElement.lang = "en";
  page.head.insertAdjacentHTML("afterbegin", HEAD);
  page.body.append(
    make("h1", {}, page.title),
    make("p", {}, "Name: ", make("b", {}, textOf("name") || "not given"), `. Saved on ${predprey.when(saved)}.`),
    parts.length ? make("p", {}, `Numbers marked right: ${right} of ${parts.length}.`) : "",
    ...section("Notes", typed(textOf("notes"))),
    ...section("Predictions", tasks.filter((task) => task.question).flatMap(experiment)),
    ...section("Exercises", exercises.flatMap(answerTo)),
    ...section(
      "Cells that I changed or ran",
      cells.filter((cell) => !cell.exercise).flatMap((cell) => headed(cell.name, codeOf(cell))),
    ),
    ...section(
      "Check yourself",
      checks.flatMap(({ question, entries }) => [make("p", {}, question()), ...inTurn(entries())]),
    ),
    ...section("Other lab settings", [
      ...others.flatMap((task) => settingsOf(task, task.title)),
      ...(labs.length ? work.listed("copied").map((query) => linked("A link that I copied", labs[0], query)) : []),
    ]),
    ...section("Work on parts that the page no longer has", work.unplaced().flatMap(unplaced)),
    make("hr"),
    make("p", {}, "To change this work, use Load my work in the chapter. Edits to this page are not loaded or marked."),
  );
  page.body.insertAdjacentHTML("beforeend", `\n<template id="predprey-work">${data}</template>\n`);
  return `<!DOCTYPE html>\n${page.documentElement.outerHTML}\n`;
};
