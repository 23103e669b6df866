// A lab on the site: native controls that drive the study's JavaScript twin. Its state is { task, settings }.
"use strict";
(() => {
  const { make, box, button, link, say, pointer } = predprey;

  function taskMenu(lab, onchange) {
    const option = ({ id, number, title }) => make("option", { value: id }, number ? `${number}: ${title}` : title);
    const kindOf = (task) => (task.question ? "Experiments" : task.text ? "Exercises" : "Ready-made settings");
    const groups = [...new Set(lab.tasks.map(kindOf))].map((label) =>
      make("optgroup", { label }, ...lab.tasks.filter((task) => kindOf(task) === label).map(option)),
    );
    return make("select", { id: `lab-${lab.study}-task`, onchange }, option({ id: "", title: "Free play" }), ...groups);
  }

  function start(root) {
    const lab = JSON.parse(root.dataset.lab);
    const twin = predprey.twins[lab.study];
    const fromLink = link.read(lab);
    // A chapter keeps each task's settings and predictions with the student's work. A lab's own file keeps nothing.
    const work = predprey.labWork?.(lab, followWork);
    const opened = (task) => work?.stateOf(task) ?? link.startOf(lab, task);
    const first = fromLink.names ? fromLink.state : opened(fromLink.state.task);
    const trail = predprey.trail(lab, first);
    let state;

    const constants = () => ({ ...lab.constants, ...state.settings });
    const view = predprey.view(root, lab, {
      pick: (changes, done) => change(changes, { done }),
      survey: (panel, paint) => predprey.map.survey(panel, twin.surveyor(constants(), panel.picks), paint),
      predictions: work?.predictions,
      predictAgain: work && (() => go(link.startOf(lab, state.task), { afresh: true, ask: true })),
    });
    const note = predprey.note();
    const controls = predprey.controls(
      lab,
      (name, value, done) => change({ [name]: value }, { moved: name, done }),
      (problem, control) => {
        controls.show(state.settings, root.outcome.idle);
        note(problem, control);
      },
    );

    function show(next, how = {}) {
      if (next.task !== state?.task) {
        const task = lab.tasks.find(({ id }) => id === next.task);
        controls.arrange(task);
        // An exercise needs its sliders first, and a phone has room for little else.
        controls.main[task?.text && !task.question ? "after" : "before"](actions);
        side.scrollTop = 0;
      }
      const unchanged = JSON.stringify(next) === JSON.stringify(state) && !how.afresh;
      state = next;
      if (!unchanged) view.show(twin.run(constants()), state.settings, state.task, how);
      controls.show(state.settings, root.outcome.idle);
      menu.value = state.task;
      back.ariaDisabled = !trail.canGoBack();
      if (again) again.disabled = Boolean(root.outcome.idle?.includes("seed"));
      if (how.done !== false) compareWithWork();
    }

    // A link or the browser's Back can show other settings than the student's, which only a change may replace.
    function compareWithWork() {
      const own = work?.stateOf(state.task);
      notMine.hidden = !own || link.query(own) === link.query(state);
    }
    function followWork(task, kind) {
      if (task !== state.task) return;
      if (kind === "predictions") return view.showPredictions();
      trail.replace(opened(task));
      show(opened(task));
    }

    // Never from under a pointer that is pressed, and from under one at rest only if the charts are mostly unseen.
    function mayScroll() {
      const { top, bottom } = view.stage.getBoundingClientRect();
      const middle = (top + bottom) / 2;
      return !pointer.inUse || (!pointer.pressed && (middle < 0 || middle > innerHeight));
    }

    function go(next, how = {}) {
      if (how.done !== false) trail.add(next, how);
      if (how.done !== false && !how.opens) work?.keep(next);
      // In a chapter, the charts may be off the screen while a control is on it.
      const fits = root.offsetHeight <= innerHeight;
      if (fits && (how.fromAfar || ((how.moved || how.afresh) && mayScroll()))) predprey.reveal(root);
      show(next, how);
      if (!fits && how.fromAfar) predprey.reveal(view.card);
    }
    const change = (changes, how) => go({ task: state.task, settings: { ...state.settings, ...changes } }, how);
    const choose = (task, fromAfar) => go(opened(task), { afresh: true, opens: true, fromAfar });

    function runAgain() {
      if (state.settings.seed_mode === "random") change({ seed: Math.floor(Math.random() * (seed.high + 1)) });
      view.replay();
    }

    function downloadCsv() {
      const { columns, rows } = root.outcome.table();
      view.saveCsv([columns, ...rows].map((row) => `${row.join(",")}\n`).join(""));
    }

    async function copyLink() {
      const address = link.write(state);
      work?.copied(state);
      if (!/^(https?|file):/.test(address)) {
        const advice =
          "The lab has no address of its own on this page. Add this to the end of its address on the book’s site.";
        return predprey.offer(advice, address.slice(address.lastIndexOf("?")));
      }
      try {
        await navigator.clipboard.writeText(address);
        note("Link copied. It opens this lab with these settings.", sharing);
      } catch {
        predprey.offer("This link opens the lab with these settings.", address);
      }
    }

    const seed = lab.controls.find(({ name }) => name === "seed");
    const again = seed && button("Run again", runAgain);
    const back = button("Back", () => {
      const before = trail.back();
      if (before.task === state.task) work?.keep(before);
      show(before);
    });
    const reset = button("Reset", () => go(link.startOf(lab, state.task)));
    const menu = taskMenu(lab, () => choose(menu.value));
    const title = make(root.closest(".pp-alone") ? "h1" : "p", { className: "pp-name-of-lab" }, lab.title);
    const actions = box("pp-buttons", ...(again ? [again] : []), view.keep);
    const wayBack = Object.assign(button("Return to your place in the chapter"), { hidden: true });
    const notMine = box(
      "pp-not-mine",
      "These are not the settings in your work.",
      button("Show mine", () => choose(state.task)),
      button("Keep these", () => go(state)),
    );
    view.stage.append(notMine);
    const sharing = box("pp-buttons", button("Download CSV", downloadCsv), button("Copy link", copyLink));
    // A link's problems stay until they are dismissed, since the whole lab moves up when they go.
    const notice = make("p", { className: "pp-notice", role: "alert" });
    const dismiss = button("Dismiss", () => {
      say(notice, "");
      menu.focus({ preventScroll: true });
    });
    const side = box(
      "pp-side",
      view.card,
      box(
        "pp-work",
        controls.main,
        wayBack,
        controls.fold,
        sharing,
        view.kept, // it grows, so it follows every control
        make("p", { className: "pp-credit" }, `From Predators, Prey and Harvest, after ${lab.source}.`),
      ),
    );
    const bar = box("pp-bar", title, make("label", { htmlFor: menu.id }, "Task"), menu, back, reset);
    root.replaceChildren(box("pp-frame", bar, box("pp-problems", notice, dismiss), side, view.stage));
    if (!work?.stateOf(first.task)) work?.keep(first); // a link's settings replace nothing then
    show(first, { skip: fromLink.names });
    say(notice, fromLink.problems.slice(0, 6).join(" "));

    addEventListener("popstate", () => show(trail.arrive(link.read(lab).state)));
    document.addEventListener("click", (event) => {
      const anchor = event.target.closest?.("a.pp-task");
      const task = anchor && new URL(anchor.href).searchParams.get("task");
      if (!lab.tasks.some(({ id }) => id === task) || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      choose(task, true);
      view.card.focus({ preventScroll: true });
      wayBack.hidden = false;
      wayBack.onclick = () => {
        trail.leave();
        anchor.scrollIntoView({ block: "center", behavior: "instant" });
        anchor.focus();
      };
    });
  }

  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".pp-lab").forEach(start));
})();
