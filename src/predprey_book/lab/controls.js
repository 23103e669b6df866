// A lab's controls on the site. `onChange(name, value, done)` is called during a drag, and with `done` at its end.
"use strict";
predprey.controls = (lab, onChange, onProblem) => {
  const { make, box, link } = predprey;

  let shown;

  const field = (control) => {
    const { name, label, step } = control;
    const id = `lab-${lab.study}-${name}`;
    const read = ({ target, type }) => {
      // A number field would drop a decimal comma, and read 2,3 as 23.
      const value = link.parse(control, Number.isInteger(step) ? target.value : target.value.replace(",", "."));
      if (value !== undefined) return onChange(name, value, type === "change");
      onProblem(`${label} must be ${link.allowed(control)}.`, fields[name].element);
    };
    const caption = make("label", { htmlFor: id }, label);
    if (control.options) {
      const options = Object.entries(control.options).map(([value, words]) => make("option", { value }, words));
      const menu = make("select", { id, onchange: read }, ...options);
      return { control, inputs: [menu], element: box("pp-control pp-choice", caption, menu) };
    }
    const typed = make("input", { type: "text", inputMode: "decimal", autocomplete: "off", onchange: read });
    if (name === "seed")
      return { control, inputs: [typed], element: box("pp-control", caption, Object.assign(typed, { id })) };
    typed.ariaLabel = `${label}, as a number`;
    // A swipe that begins on a slider moves it, even if it turns out to scroll the page. That move is taken back.
    let [before, scrolling] = [undefined, false];
    const slide = (event) => (scrolling ? onChange(name, before, false) : read(event));
    const slider = make("input", { id, type: "range", oninput: slide, onchange: slide });
    slider.onpointerdown = () => ([before, scrolling] = [shown[name], false]);
    slider.onpointercancel = () => {
      scrolling = true;
      slide();
    };
    slider.addEventListener("touchend", () => setTimeout(() => (scrolling = false)));
    return { control, slider, inputs: [slider, typed], element: box("pp-control", caption, slider, typed) };
  };

  const fields = Object.fromEntries(lab.controls.map((control) => [control.name, field(control)]));
  const [main, rest] = [box("pp-controls"), box("pp-controls")];
  const fold = predprey.fold("pp-more", "More controls", [rest], () => rest.firstChild ?? rest);

  return {
    main,
    fold,
    arrange(task) {
      const names = task?.main.length ? task.main : lab.main;
      main.replaceChildren(...names.map((name) => fields[name].element));
      rest.replaceChildren(
        ...lab.controls.filter(({ name }) => !names.includes(name)).map(({ name }) => fields[name].element),
      );
      for (const { control, slider } of Object.values(fields).filter((item) => item.slider)) {
        [slider.min, slider.max, slider.step] = task?.ranges[control.name] ?? [control.low, control.high, control.step];
      }
    },
    show(settings, idle = []) {
      shown = settings;
      for (const [name, { inputs }] of Object.entries(fields)) {
        for (const input of inputs) Object.assign(input, { value: settings[name], disabled: idle.includes(name) });
      }
    },
  };
};
