// The runs that are kept for comparison, each under a tag.
"use strict";
predprey.kept = (lab, onChange) => {
  const { make, button, say } = predprey;
  const TAGS = ["#1", "#2", "#3", "#4", "#5"];
  const list = make("ul", { className: "pp-kept", ariaLabel: "Kept runs" });
  const shelves = new Map();
  let [runs, current, shelf] = [[], undefined, undefined];

  const setting = ({ label, options }, value) =>
    options ? options[value] : `${label.match(/\((\S+)\)$/)?.[1] ?? label} = ${value}`;
  const differences = ({ settings }) =>
    lab.controls
      .filter(({ name }) => settings[name] !== current.settings[name])
      .map((control) => setting(control, settings[control.name]))
      .join(", ") || "as now";
  const describe = () => runs.forEach((run) => say(run.heading, `${run.tag}: ${differences(run)}.`));

  const set = (next) => {
    shelves.set(shelf, (runs = next));
    list.style.minHeight = "";
    list.replaceChildren(...runs.map((run) => run.item));
    keep.ariaDisabled = runs.length === TAGS.length;
    keep.title = runs.length === TAGS.length ? "Remove a kept run first" : "";
    describe();
  };
  const keep = button("Keep this run", () => {
    const tag = TAGS.find((candidate) => !runs.some((run) => run.tag === candidate));
    const remove = button("×", () => {
      set(runs.filter((run) => run.tag !== tag));
      keep.focus({ preventScroll: true });
      onChange();
    });
    remove.ariaLabel = `Remove run ${tag}`;
    const heading = make("b");
    const item = make("li", {}, make("span", {}, heading, ` ${current.sentence} ${current.final}`), remove);
    set([...runs, { ...current, tag, heading, item }]);
    onChange();
  });

  return {
    keep,
    list,
    runs: () => runs,
    // Each experiment or exercise has its own kept runs. The ready-made settings share those of free play.
    follow(run, task) {
      current = run;
      if (shelf !== (shelf = task?.text ? task.id : "")) return set(shelves.get(shelf) ?? []);
      // If the list shrank during a drag, a pane that is scrolled to its end would move the slider.
      if (runs.length) list.style.minHeight = `${list.getBoundingClientRect().height}px`;
      describe();
    },
  };
};
