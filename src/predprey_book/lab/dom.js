// Small helpers for the page. Text always goes in as text nodes, never as markup.
"use strict";
predprey.make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
predprey.box = (className, ...children) => predprey.make("div", { className }, ...children);
// One that can disable itself is given `ariaDisabled`, since `disabled` would lose the keyboard's focus.
predprey.button = (label, act) => {
  const onclick = (event) => event.currentTarget.ariaDisabled !== "true" && act(event);
  return predprey.make("button", { type: "button", onclick }, label);
};

// Writing the same text again would still cost a layout, and make a screen reader repeat it.
predprey.say = (element, text) => {
  if (element.textContent !== String(text)) element.textContent = text;
};

predprey.reveal = (element) => element.scrollIntoView({ block: "nearest", behavior: "instant" });
// A fold may open below the edge of its pane. `part` gives what must then be in view.
predprey.fold = (className, label, content, part) => {
  const onclick = () => requestAnimationFrame(() => fold.open && predprey.reveal(part(fold)));
  const fold = predprey.make("details", { className }, predprey.make("summary", { onclick }, label), ...content);
  return fold;
};
predprey.prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

predprey.save = (download, text, type) => {
  const href = URL.createObjectURL(new Blob([text], { type }));
  predprey.make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
  // A sandboxed frame drops a download without a word, and a script cannot tell.
  if (window !== top) {
    predprey.offer(
      `If no file was saved, this page does not allow it. Copy this text into a file named ${download}.`,
      text,
    );
  }
};
predprey.offer = (advice, value) => {
  const { make, box, button } = predprey;
  const field = make("textarea", { value, readOnly: true, wrap: "off", ariaLabel: "Text to copy" });
  const status = make("span", { role: "status" });
  const copy = () => {
    field.select(); // a frame may not use navigator.clipboard
    predprey.say(status, document.execCommand("copy") ? "Copied." : "It is selected. Copy it with Ctrl+C or ⌘C.");
  };
  const close = () => dialog.close();
  const buttons = box("pp-buttons", button("Copy", copy), button("Close", close), status);
  const dialog = make("dialog", { className: "pp-as-text", ariaLabel: "Copy as text" }, advice, field, buttons);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
};

// A legend of [kind, colour, words]. It is rebuilt only when those change.
predprey.legend = () => {
  const element = predprey.make("ul", { className: "pp-legend" });
  let shown;
  const entry = ([kind, colour, words]) => {
    const swatch = predprey.make("span", { className: `pp-swatch pp-${kind}` });
    if (colour !== predprey.INK) swatch.style.color = colour;
    return predprey.make("li", {}, swatch, words);
  };
  const show = (entries) => {
    if (shown !== (shown = JSON.stringify(entries))) element.replaceChildren(...entries.map(entry));
  };
  return { element, show };
};
predprey.INK = "#222832"; // a series in this colour takes that of the page's text
