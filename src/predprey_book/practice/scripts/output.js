// A run's output and its state, as both the page and the saved file show them.
"use strict";
(() => {
  const { make } = predprey;

  const PARTS = {
    printed: ({ text }) => make("pre", { className: "pp-printed", tabIndex: 0 }, text),
    cut: ({ text }) => make("p", { className: "pp-cut" }, `The output is cut. ${text}`),
    error: ({ lines, text }) =>
      make(
        "pre",
        { className: "pp-error", tabIndex: 0 },
        ...lines.flatMap((line) => [`${line.place}:\n    `, make("mark", {}, line.text), "\n"]),
        make("b", {}, text),
        `\n${predprey.advice(text)}`,
      ),
    chart: ({ picture, text, key }) =>
      make(
        "figure",
        { className: "pp-picture" },
        ...key.flatMap(({ colour, text }) => [make("b", { style: `color: ${colour}` }, " ▬\u00a0"), text]),
        make("img", { src: picture, alt: text }),
      ),
  };

  const ENDS = {
    error: "It stopped at an error.",
    stopped: "Stopped.",
    unfinished: "This run has not finished.",
    unknown: "An older edition kept this output, without its charts. It may be unfinished or out of date.",
  };

  predprey.output = {
    draw: (part) => PARTS[part.kind](part),

    // `cells` are the cell itself and those above it, as they are now. A change to any could change the result.
    staleness({ ranOn, end }, cells) {
      if (end === "unknown") return "";
      const changed = cells.find((cell) => ranOn.find(({ id }) => id === cell.id)?.text !== cell.text());
      if (!changed && ranOn.length === cells.length) return "";
      const isNew = changed && !ranOn.some(({ id }) => id === changed.id);
      const cause = changed ? `${changed.name} ${isNew ? "was added" : "has changed"}` : "A cell was removed";
      return `${cause} since, so this output may be out of date.`;
    },

    ending({ parts, end, ranOn }, cells) {
      if (end !== "finished") return ENDS[end];
      const edited = ranOn.slice(0, -1).filter((item) => item.edited);
      const names = edited.map(({ id }) => cells.find((cell) => cell.id === id)?.name ?? "a cell that is gone");
      const after = names.length ? `, with your changes to ${new Intl.ListFormat("en").format(names)}` : "";
      return `Done${after}.${parts.length ? "" : " It printed nothing."}`;
    },
  };
})();
