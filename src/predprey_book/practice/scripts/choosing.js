// The dialog in which a student chooses between the work on the page and that in a file.
"use strict";
(() => {
  const { make, box, button, items } = predprey;
  const ANOTHERS =
    "This page and the file may be two people’s work. If so, press Cancel, or press All from the file to leave " +
    "none of this page’s work behind.";

  // Of a lab's many settings, only those that differ from the other version's.
  function settingsIn(item, other) {
    const controls = predprey.labsOnPage().flatMap((lab) => lab.controls);
    const theirs = new URLSearchParams(other?.text);
    const lines = [...new URLSearchParams(item.text)].flatMap(([name, value]) => {
      const control = controls.find((each) => each.name === name);
      return control && theirs.get(name) !== value ? [predprey.settingInWords(control, value)] : [];
    });
    return lines.join("\n");
  }

  function version(name, where, item, other, checked) {
    const age = other ? ` (${item?.at > other.at ? "newer" : "older"})` : "";
    const tries = item?.tries?.length > 1 ? ` (tries: ${item.tries.join("; ")})` : "";
    const text = !item ? "" : items.kindOf(name) === "settings" ? settingsIn(item, other) : items.asText(item) + tries;
    return make(
      "label",
      {},
      make("input", { type: "radio", name, checked }),
      item ? ` ${where}${age}, ${predprey.when(item.at)}` : ` ${where}`,
      make("pre", { tabIndex: 0 }, text || "(empty)"),
    );
  }

  // `suggested` are the names for which the file's version is ticked at first.
  // Resolves to those for which the student chose it, or to nothing if they cancelled.
  predprey.choose = (work, theirs, names, { suggested, mayBeAnothers, isRepeat }) => {
    const groups = names.map((name) =>
      make(
        "fieldset",
        {},
        make("legend", {}, work.titleOf(name)),
        version(name, "On this page", work.get(name), theirs[name], !suggested.includes(name)),
        version(name, "In the file", theirs[name], work.get(name), suggested.includes(name)),
      ),
    );
    const radio = (group, side) => group.querySelectorAll("input")[side];
    const all = (side) => () => groups.forEach((group) => (radio(group, side).checked = true));
    const warning = (words) => make("p", { className: "pp-unkept" }, words);
    const heading = make("b", {}, "The file and this page differ.");
    const dialog = make(
      "dialog",
      { className: "pp-choose", ariaLabel: "Choose what to keep" },
      make("p", {}, heading, " Choose what to keep. The rest of the file is added."),
      isRepeat ? warning("Another tab has just changed this page’s work, so please look again.") : "",
      mayBeAnothers ? warning(ANOTHERS) : "",
      box("pp-buttons", button("All from this page", all(0)), button("All from the file", all(1))),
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
        resolve(dialog.returnValue ? names.filter((_, i) => radio(groups[i], 1).checked) : undefined);
        dialog.remove();
      };
    });
  };
})();
