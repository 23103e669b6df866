// The task beside the lab. An experiment asks for a prediction, then says what to do, and explains once it has run.
// `onGuess` gets the words of the prediction, which are empty if it is skipped. With `onAgain`, another can be made.
"use strict";
predprey.card = (lab, onGuess, onAgain) => {
  const { make, box, button } = predprey;
  const element = make("div", { className: "pp-card", tabIndex: -1 });
  const paragraph = (text) =>
    make("p", {}, ...text.split("**").map((piece, i) => (i % 2 ? make("b", {}, piece) : piece)));
  let explanation;

  return {
    element,
    // `guesses` are the predictions in order. There is no list until one is made or skipped.
    show(task, guesses) {
      explanation = undefined;
      if (!task?.question) return element.replaceChildren(paragraph(task?.text || lab.about));
      if (!guesses) {
        const choices = task.guesses.map((words) => button(words, () => onGuess(words)));
        return element.replaceChildren(
          paragraph(`**Predict.** ${task.question}`),
          box("pp-buttons pp-guesses", ...choices),
          box(
            "pp-buttons",
            button("Skip the prediction", () => onGuess("")),
          ),
        );
      }
      const guess = guesses.join(", and then: ");
      const content = [guess ? make("p", {}, make("i", {}, task.question)) : "", paragraph(task.explanation)];
      explanation = predprey.fold("pp-explanation", "Explain what happened", content, (all) => all);
      explanation.style.visibility = "hidden"; // it has its room already, so that offering it moves no control
      const predicted = guess ? make("p", {}, make("b", {}, "You predicted:"), ` ${guess}.`) : paragraph(task.question);
      const again = onAgain ? box("pp-buttons", button("Predict again", onAgain)) : "";
      element.replaceChildren(predicted, paragraph(task.text), explanation, again);
    },
    offerExplanation() {
      if (explanation) explanation.style.visibility = "";
    },
  };
};
