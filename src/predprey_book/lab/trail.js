// The states that a lab has been in, for its own Back button and for the browser's.
"use strict";
predprey.trail = (lab, first) => {
  const ONE_GESTURE = 700; // milliseconds; moves of one control that follow sooner are undone together
  const states = [first];
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  let [lastMoved, lastTime, pending, timer] = [];
  let awaited = false; // the lab has sent the browser back, and it has not arrived yet

  const write = (method, state, mark = null) => {
    try {
      history[method](mark, "", predprey.link.brief(lab, state));
    } catch {
      // A sandboxed frame may not touch its address.
    }
  };
  const flush = () => {
    clearTimeout(timer);
    if (pending) write("replaceState", pending, history.state);
    pending = undefined;
  };

  return {
    canGoBack: () => states.length > 1,
    add(state, { moved, fromAfar }) {
      if (same(state, states.at(-1))) return;
      const continues = moved && moved === lastMoved && performance.now() - lastTime < ONE_GESTURE;
      [lastMoved, lastTime] = [moved, performance.now()];
      if (continues) {
        // Browsers limit how often a page may rewrite its address.
        pending = states[states.length - 1] = state;
        clearTimeout(timer);
        timer = setTimeout(flush, 150);
      } else {
        flush();
        states.push(state);
        write("pushState", state, fromAfar ? null : { depth: states.length });
      }
    },
    // The state has changed elsewhere, such as in another tab.
    replace(state) {
      pending = states[states.length - 1] = state;
      flush();
    },
    back() {
      flush();
      lastMoved = undefined;
      // The browser goes back too, unless that would move the reader or the page around the lab.
      const inStep = history.state?.depth === states.length && window === top;
      states.pop();
      if (awaited) return states.at(-1);
      if ((awaited = inStep)) history.back();
      else write("pushState", states.at(-1));
      return states.at(-1);
    },
    // So that the browser's Back returns to the lab as it is now.
    leave() {
      flush();
      write("pushState", states.at(-1));
    },
    // The browser has gone back or forward to this state. Returns the one to show.
    arrive(state) {
      [pending, lastMoved] = [];
      if (!same(state, states.at(-1))) {
        if (awaited)
          write("pushState", states.at(-1)); // the lab has moved on meanwhile
        else if (same(state, states.at(-2))) states.pop();
        else states.push(state);
      }
      awaited = false;
      return states.at(-1);
    },
  };
};
