"use strict";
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
