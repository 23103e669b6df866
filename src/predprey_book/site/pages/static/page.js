"use strict";
// Search fetches each page to quote from it, which browsers forbid on file://.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// A section that now stands on a chapter's page of detail has left its anchor behind.
for (const kind of ["DOMContentLoaded", "hashchange"]) {
  addEventListener(kind, () => {
    const address = document.getElementById(location.hash.slice(1))?.dataset.movedTo;
    if (address) location.replace(address);
  });
}

// Wide code scrolls sideways, so the keyboard must be able to reach it.
document.addEventListener("DOMContentLoaded", () => {
  for (const block of document.querySelectorAll("article pre")) block.tabIndex = 0;
});

// From file://, a browser shows a notebook as raw JSON instead of saving it. A script holds the same text.
if (location.protocol === "file:") {
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.('a[href$=".ipynb"], a[download][href$=".json"]');
    const root = new URL(document.documentElement.dataset.content_root, location.href).href;
    if (!link?.href.startsWith(root)) return;
    event.preventDefault();
    const name = link.href.slice(root.length);
    const save = () => {
      const href = URL.createObjectURL(new Blob([window.predpreyDownload], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name.split("/").pop()) }).click();
    };
    const script = { src: `${root}_static/downloads/${name}.js`, onload: save, onerror: () => location.assign(link.href) };
    document.head.append(Object.assign(document.createElement("script"), script));
  });
}

// A lab's embedding code needs its whole address, which only the browser knows.
document.addEventListener("DOMContentLoaded", () => {
  for (const offer of document.querySelectorAll(".pp-offer")) {
    const [link, code] = [offer.querySelector("a[download]"), offer.querySelector("textarea")];
    const local = location.protocol === "file:"; // a path here means nothing to a course page
    const address = local ? link.href.split("/").pop() : link.href;
    code.value = code.value.replace(/src="[^"]*"/, () => `src="${address}"`);
    code.onfocus = () => code.select();
    link.hidden = local; // where it would open the file, not save it
  }
});

document.addEventListener("DOMContentLoaded", () => {
  const mark = (entries) => document.body.classList.toggle("pp-lab-in-view", entries.at(-1).isIntersecting);
  for (const lab of document.querySelectorAll(".pp-lab")) new IntersectionObserver(mark).observe(lab);
});

// A worksheet is read on paper, where the lab's address must be whole.
document.addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".pp-address")) {
    if (location.protocol !== "file:") link.textContent = link.href;
  }
});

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
