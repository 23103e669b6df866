// What the mouse or the finger is doing. A click may rightly change the page, as a prediction does. If that brings
// another control under the pointer, a shield covers it for a moment, and takes the second click of a double-click.
"use strict";
predprey.pointer = (() => {
  const OURS = ".pp-lab, .pp-widgets, .pp-as-text, a.pp-task";
  const CONTROLS = "a, button, input, label, select, summary, textarea, .pp-plot, .noUi-target";
  const DOUBLE_CLICK = 700; // milliseconds, with some to spare for a slow hand
  const shield = predprey.box("pp-shield");
  const pointer = { inUse: false, pressed: false }; // `inUse` is false once a key has been pressed
  let control, isOurs, needed, frame;

  function check() {
    if (!needed?.()) return shield.remove();
    const parent = document.querySelector("dialog:modal") ?? document.body; // nothing outside a dialog can cover it
    if (shield.parentNode !== parent) parent.append(shield);
  }

  // The page may change late, as when a kernel answers, so it is looked at in every frame.
  function guard(place, isNeeded) {
    const end = performance.now() + DOUBLE_CLICK;
    const look = () => {
      needed = performance.now() < end ? isNeeded : undefined;
      check();
      if (needed) frame = requestAnimationFrame(look);
    };
    cancelAnimationFrame(frame);
    shield.style.cssText = place;
    look();
  }

  function press({ target }) {
    pointer.inUse = pointer.pressed = true;
    [control, isOurs] = [target.closest(CONTROLS), Boolean(target.closest(OURS))];
  }

  function release({ clientX: x, clientY: y, pointerType }) {
    pointer.pressed = false;
    if (!isOurs) return;
    const [first, reach] = [control, pointerType === "mouse" ? 6 : 24];
    const under = () => document.elementsFromPoint(x, y).find((element) => element !== shield);
    const place = `left: ${x - reach}px; top: ${y - reach}px; width: ${2 * reach}px; height: ${2 * reach}px`;
    // A press that was dragged off its control is no click.
    if (under()?.closest(CONTROLS) === first) guard(place, () => under()?.closest(CONTROLS) !== first);
  }

  // A menu's list closes and lays bare whatever it covered, and the page is not told where it was clicked.
  function choose({ target }) {
    if (!pointer.inUse || target !== control || !isOurs || !target.matches("select")) return;
    pointer.pressed = false;
    guard("inset: 0", () => true);
  }

  const listeners = {
    pointerdown: press,
    pointerup: release,
    pointercancel: () => (pointer.pressed = false),
    keydown: () => (pointer.inUse = pointer.pressed = false),
    change: choose,
    wheel: () => guard("", () => false),
  };
  pointer.watch = () => {
    for (const [type, listener] of Object.entries(listeners))
      addEventListener(type, listener, { capture: true, passive: true });
    addEventListener("click", check); // at once, after the click has done its work
    shield.onmousedown = (event) => event.preventDefault(); // or it would take the focus
  };
  return pointer;
})();
