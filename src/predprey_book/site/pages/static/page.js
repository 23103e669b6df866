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
