// The task beside the lab. An experiment asks for a prediction, then says what to do, and explains once it has run.
"use strict";
predprey.card = (lab, onGuess) => {
  const { make, box, button } = predprey;
  const element = make("div", { className: "pp-card", tabIndex: -1 });
  const paragraph = (text) =>
    make("p", {}, ...text.split("**").map((piece, i) => (i % 2 ? make("b", {}, piece) : piece)));
  let explanation;

  return {
    element,
    show(task, guess) {
      explanation = undefined;
      if (!task?.question) return element.replaceChildren(paragraph(task?.text || lab.about));
      if (!guess) {
        const choices = task.guesses.map((words) => button(words, () => onGuess(words)));
        return element.replaceChildren(
          paragraph(`**Predict.** ${task.question}`),
          box("pp-buttons pp-guesses", ...choices),
        );
      }
      const summary = make("summary", {}, "Explain what happened");
      explanation = make(
        "details",
        { className: "pp-explanation", hidden: true },
        summary,
        paragraph(task.question),
        paragraph(task.explanation),
      );
      element.replaceChildren(paragraph(`**You predicted:** ${guess}.`), paragraph(task.text), explanation);
    },
    offerExplanation() {
      if (explanation) explanation.hidden = false;
    },
  };
};
