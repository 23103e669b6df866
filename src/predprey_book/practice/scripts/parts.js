// Reading the parts of a page that hold work: its live cells, exercises, self-checks and labs.
"use strict";
// `id` is the name that its work is kept under.
predprey.keptAs = (part) => JSON.parse(part.querySelector(":scope > .pp-kept-as").dataset.about);

// A part with no name is known by its text. If the teacher has named it since, its items take that name.
predprey.presentName = (parts, name) => {
  const [kind, id, ...rest] = name.split(" ");
  const named = !parts.some((part) => part.id === id) && parts.find((part) => part.byText === id);
  return named ? [kind, named.id, ...rest].join(" ") : name;
};

predprey.labsOnPage = () => [...document.querySelectorAll(".pp-lab")].map((element) => JSON.parse(element.dataset.lab));
predprey.settingInWords = ({ label, options }, value) => `${label}: ${options?.[value] ?? value}`;

// KaTeX keeps each formula three times over.
predprey.wordsOf = (element) => {
  const copy = element.cloneNode(true);
  copy.querySelectorAll(".katex-mathml, .headerlink").forEach((item) => item.remove());
  return copy.textContent.replace(/\s+/g, " ").trim();
};
predprey.titleOf = (exercise) => predprey.wordsOf(exercise.querySelector(".admonition-title"));
predprey.nameOf = (exercise) => predprey.titleOf(exercise).split("(")[0].trim() || "Exercise";

predprey.when = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
