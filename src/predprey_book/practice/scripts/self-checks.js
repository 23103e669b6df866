// The self-check questions. To open a choice's reply is to choose it.
"use strict";
predprey.selfChecks = (work) =>
  [...document.querySelectorAll(".pp-self-check")].map((root, place) => {
    const { make, say, wordsOf } = predprey;
    const item = `choices ${predprey.keptAs(root).id}`;
    const line = make("p", { className: "pp-choices" });
    const options = [...root.querySelectorAll(".pp-option > details")];
    const entryOf = (option) => `${option.closest(".pp-right") ? "✓" : "✗"} ${wordsOf(option.firstElementChild)}`;
    // An entry begins as "✓ (b)" does. If the teacher has since reordered the choices, its words still find it.
    const optionOf = (entry) => options.find((option) => entryOf(option).slice(6) === entry?.slice(6));
    const entries = () => work.listed(item).map((entry) => (optionOf(entry) ? entryOf(optionOf(entry)) : entry));
    let choosing;

    for (const option of options) {
      option.firstElementChild.addEventListener("click", () => {
        if (option.open || optionOf(work.listed(item).at(-1)) === option) return;
        choosing = true;
        work.append(item, entryOf(option));
        choosing = false;
      });
    }
    root.append(line, work.warning(item));
    work.watch(item, `Check yourself, question ${place + 1}`, () => {
      const brief = entries().map((entry) => (optionOf(entry) ? entry.slice(0, 5) : entry));
      say(line, brief.length ? `You chose: ${brief.join(", and then ")}` : "");
      if (!choosing) options.forEach((option) => (option.open = option === optionOf(entries().at(-1))));
    });
    return { question: () => wordsOf(root.firstElementChild), entries };
  });
