// Filters the claims on the scorecard page. Without scripts the form stays hidden, and every claim shows.
"use strict";
document.addEventListener("DOMContentLoaded", () => {
  const form = document.querySelector(".pp-filter");
  const claims = [...document.querySelectorAll(".pp-claim")];

  function filter() {
    const wanted = [...new FormData(form)].filter(([, value]) => value);
    for (const claim of claims) claim.hidden = wanted.some(([name, value]) => claim.dataset[name] !== value);
    for (const fold of document.querySelectorAll(".pp-rest")) {
      fold.open = wanted.length > 0;
      fold.querySelector("summary").hidden = fold.open; // its counts are of all the claims
    }
    for (const card of document.querySelectorAll(".pp-scorecard")) {
      card.classList.toggle("pp-empty", !card.querySelector(".pp-claim:not([hidden])"));
    }
    form.querySelector("output").value = `${claims.filter((claim) => !claim.hidden).length} of ${claims.length} claims`;
  }

  form.hidden = false;
  form.addEventListener("change", filter);
  window.addEventListener("pageshow", filter); // after Back, the browser restores the menus
});
