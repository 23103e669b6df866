// Starts a page's cells and boxes, and the panel that saves and loads the student's work. Nothing is sent anywhere.
"use strict";
document.addEventListener("DOMContentLoaded", () => {
  const { make, box, button, say } = predprey;
  const [root, work] = [document.querySelector(".pp-hand-in"), predprey.work()];
  const [cells, exercises, checks] = [predprey.code(work), predprey.marking(work), predprey.selfChecks(work)];
  const report = () => predprey.report(work, { cells, exercises, checks });
  const notice = make("p", { className: "pp-news", role: "status" });

  // A double-click must not act twice, or close the reply that it has opened. A lab's Step and Back count every click.
  const ONCE = ":is(.pp-code, .pp-hand-in, .pp-choose) .pp-buttons button, .pp-option > details > summary";
  const dropRepeat = (event) => {
    if (event.detail < 2 || !event.target.closest(ONCE)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("click", dropRepeat, { capture: true });

  // The student's name, in letters that every system allows in a file's.
  const student = () =>
    [...(name.value.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-")].slice(0, 50).join("");
  const fileName = (ending) => `${work.about.page.split("/").pop()}-${student() || "my"}-${ending}`;

  function save() {
    predprey.save(fileName("work.html"), report(), "text/html");
    const unnamed = name.value.trim() ? "" : " It has no name in it, so type yours above and save again to hand it in.";
    say(notice, `Look for ${fileName("work.html")} among your downloads.${unnamed}`);
  }

  // The student's notebook comes as a script, which a page can read even from file://.
  function notebook() {
    const boxes = new Map(cells.map((cell) => [cell.id, cell]));
    exercises.forEach(({ id }, i) => boxes.set(`exercise ${i + 1}`, boxes.get(id)));
    const onload = () => {
      const content = JSON.parse(window.predpreyDownload);
      for (const item of content.cells) item.source = boxes.get(item.metadata.predprey?.box)?.text() ?? item.source;
      predprey.save(fileName("code.ipynb"), JSON.stringify(content, null, 1), "application/octet-stream");
    };
    const onerror = () => say(notice, "The notebook could not be fetched. Save my work needs no connection.");
    const src = new URL(`_static/downloads/${work.about.notebook}.js`, work.root);
    document.head.append(make("script", { src, onload, onerror }));
  }

  function clear() {
    const question = "Remove all your work on this page from this browser?";
    if (!confirm(`${question} Only a file that you have saved can bring it back.`)) return;
    cells.forEach((cell) => cell.stop());
    work.clear();
    say(notice, "");
  }

  const picker = make("input", { type: "file", accept: ".html,.htm", hidden: true });
  picker.onchange = async () => {
    const [file] = picker.files;
    say(notice, "");
    if (file) say(notice, await predprey.load(work, file));
    picker.value = ""; // so that the same file can be chosen again
  };

  const name = work.bind("name", "Your name", make("input", { id: "my-name", type: "text", autocomplete: "off" }));
  const notes = work.bind("notes", "Notes", make("textarea", { id: "my-notes", rows: 3 }));

  const sheet = make("iframe", { title: "The file that you will hand in" });
  sheet.sandbox = "allow-popups allow-popups-to-escape-sandbox";
  const preview = make("details", {}, make("summary", {}, "See what you will hand in"));
  const unplaced = make("p");
  let timer;
  function showPreview() {
    sheet.remove(); // or each new version would be a step for the browser's Back
    if (preview.open) preview.append(Object.assign(sheet, { srcdoc: report() }));
  }
  function follow() {
    const words = "Some of your work is for parts that this page no longer has. It is at the end of the saved file.";
    say(unplaced, work.unplaced().length ? words : "");
    clearTimeout(timer);
    timer = setTimeout(showPreview, 300);
  }
  preview.ontoggle = showPreview;
  work.onChange(follow);
  follow();

  const toFoot = make("a", { href: `#${root.id}` }, "save them as a file");
  const advice = "Type your answers in the boxes. This browser keeps them, and at the foot of the page you can ";
  exercises[0]?.exercise.before(make("p", { className: "pp-advice" }, advice, toFoot, "."));
  root.append(
    make(
      "p",
      {},
      make("b", {}, "Your work on this page"),
      " is kept only in this browser, which may erase it after a week away. Save it as one file, to hand in or to load again here or on another computer.",
    ),
    make("label", { htmlFor: name.id }, "Your name"),
    name,
    make("label", { htmlFor: notes.id }, "Notes, such as what happened in each experiment, and why"),
    notes,
    box(
      "pp-buttons",
      button("Save my work", save),
      button("Load my work", () => picker.click()),
      work.about.notebook && cells.length ? button("Download my code as a notebook", notebook) : "",
      button("Clear my work", clear),
    ),
    picker,
    notice,
    work.warning(),
    unplaced,
    preview,
  );
});
