// The page's side of the worker. Jobs take turns, and each is { cells, hear(kind, text) }.
"use strict";
predprey.python = (root, wheels) => {
  let worker, script;
  let [started, loaded, progress, jobs] = [false, false, 0, []];

  const end = () => {
    worker?.terminate();
    [worker, started, loaded, progress] = [undefined, false, false, 0];
  };
  const dropAll = (kind, text) => jobs.splice(0).forEach((job) => job.hear(kind, text));
  const next = () => {
    jobs[0]?.hear("running");
    if (jobs[0]) worker.postMessage(jobs[0].cells);
  };
  // Another starts at once, for the jobs that are waiting or are still to come.
  const restart = () => {
    end();
    jobs.forEach((job) => job.hear("loading", progress));
    start();
  };
  function fail(cause) {
    if (loaded) {
      jobs.shift()?.hear("unable", `Python has crashed (${cause}). The next run starts it afresh.`);
      return restart();
    }
    const sandboxed = window.origin === "null";
    const advice = sandboxed
      ? "The page around this one does not allow it, so open this page in a tab of its own."
      : "Check your connection, and press Run again.";
    end();
    dropAll("unable", `Python could not be loaded (${cause}). ${advice}`);
  }

  function receive({ data: [kind, text] }) {
    if (kind === "crash") fail(text);
    else if (kind === "progress") {
      progress = text;
      jobs.forEach((job) => job.hear("loading", progress));
    } else if (kind === "ready") {
      loaded = true;
      jobs.slice(1).forEach((job) => job.hear("waiting"));
      next();
    } else if (kind === "done" || kind === "spent") {
      jobs.shift().hear("done");
      if (kind === "spent") restart();
      else next();
    } else jobs[0]?.hear(kind, text);
  }

  // A browser starts no worker from a file that is served as plain text, as Windows's Python may serve it.
  async function workerScript() {
    const response = await fetch(new URL("_static/practice/worker.js", root));
    if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
    return URL.createObjectURL(new Blob([await response.text()], { type: "text/javascript" }));
  }

  async function start() {
    started = true;
    try {
      const own = (worker = new Worker((script ??= await workerScript()), { type: "module" }));
      own.onmessage = (event) => own === worker && receive(event);
      own.onerror = (event) => own === worker && fail(event.message ?? "its worker did not start");
      const address = (name) => new URL(name, root).href;
      own.postMessage({ indexURL: address("_static/python/"), wheels: wheels.map(address) });
    } catch (error) {
      fail(error.message);
    }
  }

  // With --directory, since Windows cannot replace a folder in which a program is running.
  const howToServe = () => {
    const path = decodeURIComponent(root.pathname);
    const folder = root.host ? `//${root.host}${path}` : path.replace(/^\/(?=[a-z]:)/i, "");
    return (
      "A browser will not run Python from a folder, so the folder must be served. Open a terminal, and run: " +
      `python3 -m http.server --bind 127.0.0.1 --directory "${folder}" (on Windows, write py for python3). ` +
      "Then go to http://127.0.0.1:8000. Or use the book on the web."
    );
  };

  return {
    run(job) {
      if (location.protocol === "file:") return job.hear("unable", howToServe());
      jobs.push(job);
      if (!loaded) job.hear("loading", progress);
      else if (jobs.length > 1) job.hear("waiting");
      else next();
      if (!started) start();
    },
    // Only ending its worker stops a loop.
    stop() {
      const busy = loaded && jobs.length;
      dropAll("stopped");
      if (busy) restart();
    },
  };
};
