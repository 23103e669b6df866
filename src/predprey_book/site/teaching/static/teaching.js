"use strict";
// A worksheet is read on paper, where the lab's address must be whole.
document.addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".pp-address")) {
    if (location.protocol !== "file:") link.textContent = link.href;
  }
});
