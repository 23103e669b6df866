// A lab's CSV: the run's own table, and to its right all that is on the screen, taken from what the charts draw.
// A column is [heading, values].
"use strict";
(() => {
  const { range } = predprey;
  const whose = (run) => (run.tag ? `Kept ${run.tag.slice(1)} - ` : "");

  // Overlaid runs are a single line that breaks between them. Gives the [xs, ys] of each.
  function pieces([xs, ys]) {
    const found = [[[], []]];
    ys.forEach((y, i) => {
      if (Number.isNaN(y)) found.push([[], []]);
      else [xs[i], y].forEach((value, axis) => found.at(-1)[axis].push(value));
    });
    return found.filter(([some]) => some.length);
  }

  // A series with no label only guides the eye, unless it marks a point.
  const lines = (panel, run) =>
    predprey
      .drawnSeries(panel, run)
      .filter(({ label, kind }) => label || kind === "marker")
      .flatMap(({ name, label }) =>
        pieces(run.series[name]).map(([xs, ys], i, all) => ({
          label: (label || name) + (all.length > 1 ? ` ${i + 1}` : ""),
          xs,
          ys,
        })),
      );

  // Lines share a column of x where they can, as a spreadsheet's charts want. A run that ends early still can.
  function chart(panel, run) {
    const groups = [];
    for (const line of lines(panel, run)) {
      const agrees = ({ xs }) => line.xs.every((x, i) => i >= xs.length || x === xs[i]);
      const group = panel.kind === "points" ? undefined : groups.find(agrees);
      if (!group) groups.push({ xs: line.xs, members: [line] });
      else {
        group.members.push(line);
        if (line.xs.length > group.xs.length) group.xs = line.xs;
      }
    }
    const heading = (...words) => `${whose(run)}${panel.tab}: ${words.filter(Boolean).join(" - ")}`;
    const lone = groups.length === 1 && panel.kind !== "map";
    return groups.flatMap(({ xs, members }) => [
      [heading(panel.x_label, lone ? "" : members[0].label), xs],
      ...members.map(({ label, ys }) => [heading(panel.y_label, label), ys]),
    ]);
  }

  function map(panel, grid) {
    const { cells, codes } = grid;
    const all = range(codes.length).map((i) => predprey.map.cell(panel, grid, i % cells, Math.floor(i / cells)));
    const labels = { x: panel.x_label, y: panel.y_label, words: "Colour" };
    return Object.entries(labels).map(([key, label]) => [`${panel.tab}: ${label}`, all.map((cell) => cell[key])]);
  }

  function result(run) {
    const [headings = [], ...rows] = run.summary ?? [];
    return [
      [`${whose(run)}Result: In words`, [run.sentence, run.final]],
      ...headings.map((heading, i) => [`${whose(run)}Result: ${heading}`, rows.map((row) => row[i])]),
    ];
  }

  // km² becomes km2, so that the file needs no byte-order mark.
  const field = (value) => {
    if (typeof value !== "string") return value;
    const text = value.normalize("NFKC");
    return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };

  // `table` is the run's own CSV, `contents` has a { panel, runs, grid } for each chart, and `runs` are all of them.
  predprey.csv = (table, contents, runs) => {
    const columns = [
      ...runs.flatMap((run) => [...contents.flatMap(({ panel }) => chart(panel, run)), ...result(run)]),
      ...contents.flatMap(({ panel, grid }) => (grid ? map(panel, grid) : [])),
    ].map(([heading, values]) => [heading, ...values].map(field));
    const own = table.trimEnd().split("\n");
    const blank = own[0].replace(/[^,]/g, "");
    const length = Math.max(own.length, ...columns.map((column) => column.length));
    const text = range(length)
      .map((i) => `${[own[i] ?? blank, ...columns.map((column) => column[i])].join(",")}\n`)
      .join("");
    return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
  };
})();
