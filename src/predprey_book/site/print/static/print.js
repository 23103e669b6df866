"use strict";
// Paper is white and cannot be clicked. So print in the light theme, and unfold all but the answers.
addEventListener("beforeprint", () => {
  const { dataset } = document.documentElement;
  const theme = dataset.theme;
  const folds = document.querySelectorAll(".pp-fold:not([open])");
  const boxes = document.querySelectorAll(".admonition.toggle-hidden:not(.solution)");
  const printing = (now) => {
    dataset.theme = now ? "light" : theme;
    for (const fold of folds) fold.open = now;
    for (const box of boxes) box.classList.toggle("toggle-hidden", !now);
  };
  printing(true);
  addEventListener("afterprint", () => printing(false), { once: true });
});
