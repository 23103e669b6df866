// Work in format 1 was plain text, and knew a live cell or a self-check only by its place on the page.
"use strict";
(() => {
  // The order that the book's own chapters had then. Never change it.
  const ORDER = {
    "book/classroom": { cell: "rules one-run burrows compare start", check: "peak luck skill reserve" },
    "book/pulses": { cell: "rules schedule mates start", check: "steady gaps mean share" },
    "book/pit": { cell: "rules herds hunters start", check: "threshold noise diagnosis control" },
    "book/foxes": { cell: "rules one-run litters start", check: "mode map safe harvest" },
  };

  // In an author's own chapter, a part takes its old place as its name, or has no name and is found by its place.
  function idOf(page, parts, old) {
    const [, kind, place] = old.match(/^(cell|check)-(\d+)$/) ?? [];
    const known = ORDER[page]?.[kind]?.split(" ");
    const named = (id) => parts.find((part) => part.id === id);
    const isOurs = known?.[place - 1] && known.some((name) => named(`${kind}-${name}`));
    if (named(old)) return old;
    return isOurs ? `${kind}-${known[place - 1]}` : (parts.find((part) => part.byPlace === old)?.id ?? old);
  }

  const queryOf = (address) => `?${address.split("#")[0].split("?")[1] ?? ""}`;

  // The name and the item that an old item becomes. `older` has the text of each old item, by its name.
  predprey.fromFormat1 = (page, parts, old, older) => {
    const text = older.get(old);
    const [kind, of = "", part] = old.split(" ");
    const [id, list] = [idOf(page, parts, kind === "choice" ? `check-${of}` : of), text.split("\n")];
    const ranOn = older.has(`code ${of}`) ? [{ id, text: older.get(`code ${of}`), edited: true }] : [];
    const [name, fields] = {
      name: [old, { text }],
      notes: [old, { text }],
      words: [`words ${id}`, { text }],
      number: [`number ${id} ${part}`, { text, tries: predprey.withTry([], text) }],
      code: [`code ${id}`, { text, discarded: [] }],
      output: [`output ${id}`, { parts: [{ kind: "printed", text }], end: "unknown", ranOn }],
      prediction: [`predictions ${of}`, { list }],
      choice: [`choices ${id}`, { list }],
      link: [`settings ${of || document.querySelector(".pp-lab")?.dataset.study}`, { text: queryOf(text) }],
      copied: [old, { list: list.map(queryOf) }],
    }[kind] ?? [old];
    return [name, { ...fields, at: Date.now() }];
  };
})();
