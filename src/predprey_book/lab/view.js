// All that a lab shows of its runs, on the site and in Jupyter. The host has the controls, and computes the runs.
"use strict";
predprey.view = (root, lab, host) => {
  const { make, box, say } = predprey;
  const answered = new Set(); // the experiments whose prediction has been made or skipped
  const defaults = Object.fromEntries(lab.controls.map((control) => [control.name, control.default]));
  const unkept = new Map();
  const predictions = host.predictions ?? {
    of: (id) => unkept.get(id) ?? [],
    add: (id, guess) => unkept.set(id, [guess]),
  };
  let task, run, time, remark;

  const [sentence, final, meanwhile] = ["pp-outcome", "pp-final", "pp-meanwhile"].map((className) =>
    make("span", { className }),
  );
  const summary = make("table", { className: "pp-summary" });
  const result = box("pp-ending", make("p", { role: "status" }, sentence, " ", final), summary);
  // Its height is fixed, or the charts and the player would move with its words. So it may have to scroll.
  const told = make(
    "div",
    { className: "pp-told", tabIndex: 0, role: "group", ariaLabel: "Result" },
    result,
    meanwhile,
  );
  const stage = predprey.stage(lab, host);
  const kept = predprey.kept(lab, draw);
  const player = predprey.player((now) => draw((time = now)));
  const card = predprey.card(lab, predict, host.predictAgain);
  const predicting = () => Boolean(task?.question) && !answered.has(task.id);

  function predict(guess) {
    answered.add(task.id);
    if (guess) predictions.add(task.id, guess);
    showTask();
    card.element.focus({ preventScroll: true });
    if (root.offsetHeight > innerHeight) stage.element.scrollIntoView({ block: "start", behavior: "instant" });
    if (!guess || predprey.prefersStillness()) player.finish();
    else player.replay();
  }

  // While the run is on its way, its numbers so far take the place of its ending.
  function draw() {
    const whole = time === Infinity;
    stage.draw({ runs: [run, ...kept.runs()], time, remark });
    result.style.visibility = whole ? "" : "hidden";
    const panel = stage.timePanel();
    say(meanwhile, whole ? "" : `${panel.y_label} – ${predprey.valuesAt(panel, run, time).join("; ")}`);
    if (whole && !predicting()) card.offerExplanation();
  }

  const row = (cells, i) => make("tr", {}, ...cells.map((text, j) => make(i && j ? "td" : "th", {}, text)));

  function showTask() {
    card.show(task, predicting() ? undefined : predictions.of(task?.id));
    root.classList.toggle("pp-predicting", predicting());
  }

  // The styles ease the text's colour for an instant, which reports a change of theme in any host.
  root.addEventListener("transitionend", (event) => event.target === root && run && stage.draw());
  // A page is printed at once, with no time for that.
  matchMedia("print").addEventListener("change", () => run && stage.draw());
  root.classList.add("pp-lab", "pp-live");
  predprey.pointer.watch();
  showTask();

  const veil = box("pp-veil", make("b", {}, "Make your prediction, and the run will begin."), make("p", {}, lab.about));
  return {
    card: card.element,
    keep: kept.keep,
    kept: kept.list,
    stage: box("pp-stage", box("pp-show", stage.element, player.element, told), veil),

    // `afresh` is for a task that has just been chosen, and `moved` names the control that has just been used.
    // `skip` shows an experiment's run without asking for a prediction, and `ask` asks even if one has been made.
    show(outcome, settings, taskId, { afresh, moved, skip, ask }) {
      const chosen = lab.tasks.find(({ id }) => id === taskId);
      const begins = afresh || chosen !== task;
      if (begins) {
        if (run) player.finish();
        if (afresh) [answered, unkept].forEach((each) => each.delete(taskId));
        if (skip || (!ask && predictions.of(taskId).length)) answered.add(taskId);
        task = chosen;
        showTask();
      }
      root.outcome = run = { ...outcome, settings };
      const start = Object.entries({ ...defaults, ...task?.values, seed: task?.seed });
      const asChosen = start.every(([name, value]) => name === "seed_mode" || settings[name] === value);
      remark = asChosen ? task?.why_seed : "";
      stage.load(run, moved);
      if (begins && task?.text) stage.choose(task.chart);
      kept.follow(run, task);
      say(sentence, run.sentence);
      say(final, run.final);
      summary.replaceChildren(...(run.summary ?? []).map(row));
      player.load(run.span, stage.timePanel().x_label);
    },

    // `table` is the run's own CSV, which the numbers on the screen then join.
    saveCsv(table) {
      const text = predprey.csv(table, stage.contents(), [run, ...kept.runs()]);
      predprey.save(`${lab.study}-lab.csv`, text, "text/csv");
    },

    // The predictions have changed elsewhere, such as in another tab.
    showPredictions() {
      answered[predictions.of(task?.id).length ? "add" : "delete"](task?.id);
      showTask();
      draw();
    },

    // With a fixed seed, a run that simply stood there would look as if nothing had happened.
    replay() {
      if (run.settings.seed_mode === "fixed" && !predprey.prefersStillness()) player.replay();
    },
  };
};
