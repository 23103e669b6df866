// Loading a saved file. What the page lacks is added, and wherever the two differ, the student chooses.
"use strict";
(() => {
  const { make, box, button, items } = predprey;
  const MAX_MEGABYTES = 50;

  // The file is only searched as text, and never opened as a page. `predprey marks` finds the record in the same way.
  async function itemsIn(file, about) {
    const refuse = (cause) => {
      throw new Error(cause);
    };
    if (file.size > MAX_MEGABYTES * 1e6) refuse(`it is over ${MAX_MEGABYTES} MB, which saved work never is`);
    const text = await file.text();
    const [, data] = text.match(/<template id="predprey-work">([^<]*)<\/template>/) ?? [];
    if (!data && text.includes("<title>My work: "))
      refuse("the record at its end is missing, so it was cut short or saved by an older edition");
    if (!data) refuse(text ? "it is not a file from Save my work" : "it is empty");
    let record;
    try {
      record = JSON.parse(data);
    } catch {
      refuse("the record at its end is damaged");
    }
    if (record?.format > items.FORMAT) refuse("a newer edition of the book saved it");
    if (record?.format !== items.FORMAT || record.items?.constructor !== Object)
      refuse("the record at its end is damaged");
    if (record.page !== about.page) refuse(`it is the work of another page, “${String(record.title).slice(0, 80)}”`);
    const [damaged] = Object.entries(record.items).find(([name, item]) => !items.isSound(name, item)) ?? [];
    if (damaged !== undefined) refuse(`its item “${damaged.slice(0, 80)}” is damaged`);
    return Object.fromEntries(Object.entries(record.items).map(([name, item]) => [predprey.presentName(name), item]));
  }

  const listOf = (item) => item.list ?? item.tries ?? [];
  const continues = (item, earlier) => listOf(earlier).every((entry, i) => listOf(item)[i] === entry);

  // "file" or "page" if taking that one loses nothing, and otherwise "ask".
  function whichOf(ours, theirs) {
    if (!ours) return "file";
    if (ours.text !== theirs.text) return "ask";
    if (listOf(ours).length === listOf(theirs).length && continues(ours, theirs)) return "page";
    return continues(ours, theirs) ? "page" : continues(theirs, ours) ? "file" : "ask";
  }

  // Resolves to the names for which the student chose the file's, or to nothing if they cancelled.
  function ask(work, theirs, names) {
    const version = (name, item, where, isNewer) => {
      const radio = make("input", { type: "radio", name, checked: isNewer });
      const tries = item.tries?.length > 1 ? ` (tries: ${item.tries.join("; ")})` : "";
      const words = ` ${where} (${isNewer ? "newer" : "older"}), ${predprey.when(item.at)}`;
      return make("label", {}, radio, words, make("pre", { tabIndex: 0 }, items.asText(item) + tries || "(empty)"));
    };
    const groups = names.map((name) => {
      const fileIsNewer = theirs[name].at > work.get(name).at;
      return make(
        "fieldset",
        {},
        make("legend", {}, work.titleOf(name)),
        version(name, work.get(name), "On this page", !fileIsNewer),
        version(name, theirs[name], "In the file", fileIsNewer),
      );
    });
    const isAnothers = names.includes("name") && work.get("name").text && theirs.name.text;
    const dialog = make(
      "dialog",
      { className: "pp-choose", ariaLabel: "Choose what to keep" },
      make(
        "p",
        {},
        make("b", {}, "The file and this page differ."),
        " Choose what to keep. The rest of the file is added.",
      ),
      isAnothers
        ? make(
            "p",
            { className: "pp-unkept" },
            "The names differ. If this page has someone else’s work, cancel. Save it for them and clear it, and then load yours.",
          )
        : "",
      ...groups,
      box(
        "pp-buttons",
        button("Load, with these choices", () => dialog.close("load")),
        button("Cancel", () => dialog.close()),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => {
        const chosen = names.filter((_, i) => groups[i].querySelectorAll("input")[1].checked);
        resolve(dialog.returnValue ? chosen : undefined);
        dialog.remove();
      };
    });
  }

  async function merge(work, theirs) {
    const before = work.all();
    const names = Object.keys(theirs).filter((name) => items.kindOf(name) !== "output");
    const where = (side) => names.filter((name) => whichOf(work.get(name), theirs[name]) === side);
    const disputed = where("ask").sort((a, b) => (b === "name") - (a === "name"));
    const chosen = disputed.length ? await ask(work, theirs, disputed) : [];
    if (!chosen) return "Nothing was loaded.";
    // Another tab may have changed something while the student was choosing.
    if (names.some((name) => work.get(name) !== before[name])) return merge(work, theirs);

    const taken = [...where("file"), ...chosen];
    // An output goes with its code. Of two from the same code, the later stands.
    for (const name of Object.keys(theirs).filter((item) => items.kindOf(item) === "output")) {
      const code = name.replace("output", "code");
      const isSameCode = (work.get(code)?.text ?? null) === (theirs[code]?.text ?? null);
      if (isSameCode ? !(work.get(name)?.at >= theirs[name].at) : taken.includes(code)) taken.push(name);
    }
    for (const name of taken) work.put(name, theirs[name]);
    // `predprey marks` knows a student's files by when their name was typed.
    if (theirs.name && theirs.name.text === work.get("name").text) work.put("name", theirs.name);
    if (taken.length) return "Your work is loaded.";
    return disputed.length
      ? "The work on this page is kept as it was."
      : "This page already has all that the file holds.";
  }

  // Resolves to a sentence on what happened.
  predprey.load = (work, file) =>
    itemsIn(file, work.about).then(
      (theirs) => merge(work, theirs),
      (error) => `${file.name} was not loaded: ${error.message.replace(/\.$/, "")}. Your work is as it was.`,
    );
})();
