// The one record of a student's work on a page. The page only shows it, the browser's storage mirrors it item by
// item, and the saved file holds it.
"use strict";
(() => {
  const { make, say, items } = predprey;
  const UNKEPT = "This browser is not keeping this. Press Save my work, at the foot of the page, before you leave.";
  const RESERVE = 200_000; // characters that charts may not use up, since answers matter more

  function open() {
    const about = JSON.parse(document.querySelector(".pp-hand-in").dataset.about);
    const root = new URL(document.documentElement.dataset.content_root, location.href);
    // Read now, since a cell's editor will take the place of all that the cell holds.
    const parts = [...document.querySelectorAll(".pp-kept-as")].map((item) => JSON.parse(item.dataset.about));
    const presentName = (name) => predprey.presentName(parts, name);
    const prefixOf = (format) => `predprey-work/${format}${root.pathname}${about.page} `;
    const prefix = prefixOf(items.FORMAT);
    const [record, titles, unkept, listeners] = [new Map(), new Map(), new Set(), []];
    const tell = (name) => listeners.forEach((listener) => listener(name));

    // A browser may forbid storage, or have none left. The work then lasts as long as the page.
    const succeeds = (use) => {
      try {
        use(localStorage);
        return true;
      } catch {
        return false;
      }
    };
    const storedNames = (start) => {
      let keys = [];
      succeeds((store) => (keys = Object.keys(store)));
      return keys.filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
    };

    function write(name) {
      const kept = succeeds((store) => {
        if (!record.has(name)) return store.removeItem(prefix + name);
        try {
          if (record.get(name).parts?.some(({ picture }) => picture))
            store.setItem("predprey-reserve", " ".repeat(RESERVE));
          store.setItem(prefix + name, JSON.stringify(record.get(name)));
        } finally {
          store.removeItem("predprey-reserve");
        }
      });
      unkept[kept || !record.has(name) ? "delete" : "add"](name);
    }
    function read(name) {
      succeeds((store) => {
        const item = JSON.parse(store.getItem(prefix + name));
        if (JSON.stringify(item) === JSON.stringify(record.get(name) ?? null)) return;
        if (items.isSound(name, item)) record.set(name, item);
        else record.delete(name);
        unkept.delete(name);
      });
    }

    function put(name, item) {
      if (item) record.set(name, item);
      else record.delete(name);
      // The storage may have been erased under an open page, or have room again.
      const stored = new Set(storedNames(prefix));
      new Set([name, ...unkept, ...[...record.keys()].filter((other) => !stored.has(other))]).forEach(write);
      tell(name);
    }
    const get = (name) => record.get(name);
    const set = (name, fields) => put(name, fields && { ...fields, at: Date.now() });

    storedNames(prefix).forEach(read);
    const older = new Map(storedNames(prefixOf(1)).map((old) => [old, localStorage.getItem(prefixOf(1) + old) ?? ""]));
    for (const old of older.keys()) {
      let [name, item] = predprey.fromFormat1(about.page, parts, old, older);
      if (!items.isSound(name, item)) continue;
      // A tab of the older edition may have been used since the last visit.
      if (record.has(name) && items.asText(get(name)) !== items.asText(item)) name += " (older edition)";
      if (!record.has(name)) put(name, item);
      if (!unkept.has(name)) localStorage.removeItem(prefixOf(1) + old);
    }

    for (const [name, item] of [...record]) {
      const present = presentName(name);
      if (record.has(present)) continue;
      put(present, item);
      put(name, null);
    }

    const follow = (name) => {
      const before = get(name);
      read(name);
      if (get(name) !== before) tell(name);
    };
    addEventListener("storage", ({ key }) => key?.startsWith(prefix) && follow(key.slice(prefix.length)));
    // A page that the browser's Back brings out of its cache has heard nothing meanwhile.
    addEventListener("pageshow", ({ persisted }) => {
      if (!persisted) return;
      for (const name of new Set([...record.keys(), ...storedNames(prefix)])) if (!unkept.has(name)) follow(name);
    });

    // Gives an item its place on the page. `show` is called now, and whenever anything changes the item.
    function watch(name, title, show) {
      titles.set(name, title);
      listeners.push((changed) => changed === name && show(get(name)));
      show(get(name));
    }

    return {
      about,
      root,
      presentName,
      get,
      set,
      put,
      watch,
      onChange: (listener) => listeners.push(listener),
      all: () => Object.fromEntries(record),
      titleOf: (name) => titles.get(name) ?? name,
      // Such as the code of a cell that the teacher has removed.
      unplaced: () => [...record.keys()].filter((name) => !titles.has(name)).sort(),
      listed: (name) => get(name)?.list ?? [],
      append: (name, entry) => set(name, { list: [...(get(name)?.list ?? []), entry] }),
      bind(name, title, field) {
        field.addEventListener("input", () => set(name, { text: field.value }));
        watch(name, title, (item) => field.value === (item?.text ?? "") || (field.value = item?.text ?? ""));
        return field;
      },
      // A line that speaks while any of these items, or by default any at all, is not in the storage.
      warning(...names) {
        const line = make("p", { className: "pp-unkept", role: "status" });
        const show = () => say(line, [...unkept].some((name) => !names.length || names.includes(name)) ? UNKEPT : "");
        listeners.push(show);
        show();
        return line;
      },
      clear() {
        const names = [...record.keys(), ...storedNames(prefix)];
        record.clear();
        names.forEach(write);
        storedNames(prefixOf(1)).forEach((old) => localStorage.removeItem(prefixOf(1) + old));
        names.forEach(tell);
      },
    };
  }

  let work;
  predprey.work = () => (work ??= open());
})();
