// Loading a saved file. What the page lacks is added, and wherever the two differ, the student chooses.
"use strict";
(() => {
  const { items } = predprey;
  const MAX_MEGABYTES = 50;

  // The file is only searched as text, and never opened as a page. `predprey marks` finds the record in the same way.
  async function itemsIn(file, { about, presentName }) {
    const refuse = (cause) => {
      throw new Error(cause);
    };
    if (file.size > MAX_MEGABYTES * 1e6) refuse(`it is over ${MAX_MEGABYTES} MB, which saved work never is`);
    const text = await file.text();
    const [, data] = text.match(/<template id="predprey-work">([^<]*)<\/template>/) ?? [];
    if (!data && text.includes("<title>My work: "))
      refuse("the record at its end is missing, so it was cut short, converted, or saved by an older edition");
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
    return Object.fromEntries(Object.entries(record.items).map(([name, item]) => [presentName(name), item]));
  }

  const listOf = (item) => item.list ?? item.tries ?? [];
  const continues = (item, earlier) => listOf(earlier).every((entry, i) => listOf(item)[i] === entry);
  const isBlank = (item) => !item || (!item.list && !item.text);
  const isOutput = (name) => items.kindOf(name) === "output";

  // "file" or "page" if taking that one loses nothing, and otherwise "ask".
  function whichOf(ours, theirs) {
    if (!ours || !theirs) return ours ? "page" : "file";
    if (ours.text !== theirs.text) return "ask";
    return continues(ours, theirs) ? "page" : continues(theirs, ours) ? "file" : "ask";
  }

  // The file's item in place of the student's own. Their code can be brought back, and their tries still count.
  function replacing(ours, theirs) {
    if (ours.discarded) return { ...theirs, discarded: [...ours.discarded, ...(ours.text ? [ours.text] : [])] };
    if (!ours.tries) return theirs;
    const others = theirs.tries.filter((text, i) => text !== ours.tries[i]);
    return { ...theirs, tries: predprey.withTry([...ours.tries, ...others], theirs.text) };
  }

  // An output goes with its code. Of two from the same code, the later stands.
  function takesOutput(name, ours, theirs, taken) {
    const code = name.replace("output", "code");
    if ((ours[code]?.text ?? null) !== (theirs[code]?.text ?? null)) return taken.includes(code);
    return Boolean(theirs[name]) && !(ours[name]?.at >= theirs[name].at);
  }

  // `earlier` is what the student was last shown and chose, if they must be asked again.
  async function merge(work, theirs, earlier) {
    const ours = work.all();
    const everything = Object.keys({ ...ours, ...theirs });
    const names = everything.filter((name) => !isOutput(name));
    const where = (side) => names.filter((name) => whichOf(ours[name], theirs[name]) === side);
    // On a shared computer, what only the page has may be the last student's.
    const isSameStudent = !isBlank(ours.name) && ours.name.text === theirs.name?.text;
    const onlyHere = isSameStudent ? [] : names.filter((name) => !theirs[name] && !isBlank(ours[name]));
    const inOrder = (a, b) =>
      (b === "name") - (a === "name") || work.titleOf(a).localeCompare(work.titleOf(b), "en", { numeric: true });
    const disputed = [...where("ask"), ...onlyHere].sort(inOrder);
    const suggested = disputed.filter((name) => {
      if (earlier?.names.includes(name) && earlier.ours[name] === ours[name]) return earlier.chosen.includes(name);
      return !isBlank(theirs[name]) && (isBlank(ours[name]) || theirs[name].at > ours[name].at);
    });
    const mayBeAnothers = !isSameStudent && disputed.some((name) => !isBlank(ours[name]));
    const how = { suggested, mayBeAnothers, isRepeat: Boolean(earlier) };
    const chosen = disputed.length ? await predprey.choose(work, theirs, disputed, how) : [];
    if (!chosen) return "Nothing was loaded.";
    if (names.some((name) => work.get(name) !== ours[name]))
      return merge(work, theirs, { ours, names: disputed, chosen });

    const taken = [...where("file"), ...chosen];
    const outputs = everything.filter((name) => isOutput(name) && takesOutput(name, ours, theirs, taken));
    for (const name of [...where("file"), ...outputs]) work.put(name, theirs[name]);
    for (const name of chosen) work.set(name, isSameStudent ? replacing(ours[name], theirs[name]) : theirs[name]);
    // `predprey marks` knows a student's files by when their name was typed.
    if (theirs.name && theirs.name.text === work.get("name").text) work.put("name", theirs.name);
    if (taken.length || outputs.length) return "Your work is loaded.";
    return disputed.length
      ? "The work on this page is kept as it was."
      : "This page already has all that the file holds.";
  }

  // Resolves to a sentence on what happened.
  predprey.load = (work, file) =>
    itemsIn(file, work).then(
      (theirs) => merge(work, theirs),
      (error) => `${file.name} was not loaded: ${error.message.replace(/\.$/, "")}. Your work is as it was.`,
    );
})();
