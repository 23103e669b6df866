// A lab's settings in the page's address: `?lab=1&task=id&name=value...#lab`, where 1 is the format's version.
"use strict";
predprey.link = {
  FORMAT: "1",

  // A task has a value for every control. With no task, they are at their defaults.
  stateOf(lab, task) {
    const defaults = Object.fromEntries(lab.controls.map((control) => [control.name, control.default]));
    return { task, settings: { ...defaults, ...lab.tasks.find(({ id }) => id === task)?.values } };
  },

  // Choosing a task may also set luck that was chosen for it. A link with settings of its own does not take that.
  startOf(lab, task) {
    const [state, seed] = [this.stateOf(lab, task), lab.tasks.find(({ id }) => id === task)?.seed ?? null];
    if (seed !== null) state.settings.seed = seed;
    return state;
  },

  query({ task, settings }) {
    return `?${new URLSearchParams({ lab: this.FORMAT, ...(task && { task }), ...settings })}`;
  },

  write(state) {
    const address = new URL(location.href);
    address.search = this.query(state);
    address.hash = "lab";
    return address.href;
  },

  // For the address bar. An untouched experiment names no settings, so that a reload does not skip its question.
  brief(lab, state) {
    const asks = lab.tasks.some(({ id, question }) => id === state.task && question);
    const untouched = JSON.stringify(state) === JSON.stringify(this.startOf(lab, state.task));
    return this.write(asks && untouched ? { task: state.task } : state);
  },

  // The state that the address asks for, whether it `names` any setting, and a sentence on each part that cannot be used.
  read(lab, search = location.search) {
    const query = new URLSearchParams(search);
    const names = lab.controls.some(({ name }) => query.has(name));
    if (query.has("lab") && query.get("lab") !== this.FORMAT) {
      const problem = "This link is in a format that this edition cannot read; the defaults are shown.";
      return { state: this.startOf(lab, lab.opening), problems: [problem] };
    }
    const task = query.get("task") ?? (names || query.has("lab") ? "" : lab.opening);
    const known = !task || lab.tasks.some(({ id }) => id === task);
    const problems = known ? [] : [`This lab has no task “${task.slice(0, 40)}”.`];
    const state = this[names ? "stateOf" : "startOf"](lab, known ? task : "");
    for (const [name, text] of query) {
      const control = lab.controls.find((item) => item.name === name);
      if (!control) {
        if (query.has("lab") && name !== "lab" && name !== "task")
          problems.push(`This lab has no setting “${name.slice(0, 40)}”.`);
        continue;
      }
      const value = this.parse(control, text);
      if (value !== undefined) state.settings[name] = value;
      else {
        problems.push(
          `The link sets ${name} to “${text.slice(0, 40)}”, but it must be ${this.allowed(control)}. ` +
            `The default, ${state.settings[name]}, is used.`,
        );
      }
    }
    return { state, names, problems };
  },

  parse(control, text) {
    if (control.options) return Object.hasOwn(control.options, text) ? text : undefined;
    const value = /^-?(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
    const fits = value >= control.low && value <= control.high;
    return fits && (Number.isInteger(value) || !Number.isInteger(control.step)) ? value : undefined;
  },

  allowed(control) {
    if (control.options) return `one of ${Object.keys(control.options).join(", ")}`;
    return `a ${Number.isInteger(control.step) ? "whole " : ""}number from ${control.low} to ${control.high}`;
  },
};
