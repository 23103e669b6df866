// A short message beside the control that it is about. It lies over the page, so that it moves nothing, and it goes
// at the next press. Returns how to show one.
"use strict";
predprey.note = () => {
  const element = predprey.make("div", { className: "pp-note", role: "alert" });
  const clear = () => {
    element.remove();
    element.textContent = "";
  };
  for (const type of ["pointerdown", "keydown", "popstate"]) {
    addEventListener(type, ({ target }) => target === element || clear(), true);
  }
  // A click on it must not reach the control that it hides.
  Object.assign(element, { onmousedown: (event) => event.preventDefault(), onclick: clear });

  return (text, row) => {
    const [place, pane] = [row, row.closest(".pp-side")].map((each) => each.getBoundingClientRect());
    const middle = (Math.max(pane.top, 0) + Math.min(pane.bottom, innerHeight)) / 2;
    element.classList.toggle("pp-above", place.top + place.height / 2 > middle);
    row.append(element);
    // One click can both refuse a value and copy a link, and the first must not go unsaid.
    element.textContent = `${element.textContent} ${text}`.trim();
  };
};
