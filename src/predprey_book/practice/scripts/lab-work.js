// What a chapter's lab keeps in the student's work. `follow(task, kind)` hears of changes that the lab did not make.
"use strict";
predprey.labWork = (lab, follow) => {
  const { link } = predprey;
  const work = predprey.work();
  const settingsOf = (task) => `settings ${task || lab.study}`; // free play has no id
  let quiet = true;
  const quietly = (change) => {
    quiet = true;
    change();
    quiet = false;
  };

  const tasks = [{ id: "", title: "Free play" }, ...lab.tasks];
  const names = tasks.flatMap(({ id, number, title }) =>
    Object.entries({ settings: settingsOf(id), predictions: `predictions ${id}` }).map(([kind, name]) => {
      work.watch(name, `${number || title}, ${kind}`, () => quiet || follow(id, kind));
      return name;
    }),
  );
  work.watch("copied", "Copied lab links", () => {});
  document.querySelector(`.pp-lab[data-study="${lab.study}"]`).after(work.warning(...names));
  quiet = false;

  function stateOf(task) {
    const item = work.get(settingsOf(task));
    return item && { ...link.read(lab, item.text).state, task };
  }

  return {
    stateOf,
    keep(state) {
      const text = link.query(state);
      if (text !== link.query(stateOf(state.task) ?? link.startOf(lab, state.task)))
        quietly(() => work.set(settingsOf(state.task), { text }));
    },
    copied: (state) => work.listed("copied").includes(link.query(state)) || work.append("copied", link.query(state)),
    predictions: {
      of: (task) => work.listed(`predictions ${task}`),
      add: (task, guess) => quietly(() => work.append(`predictions ${task}`, guess)),
    },
  };
};
