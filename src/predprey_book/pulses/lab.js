// The twin of model.py, continuous.py and lab.py, for a population that starts at its capacity.
"use strict";
predprey.twins.pulses = (() => {
  const { range, mean, percent } = predprey;
  const TIMINGS = ["continuous", "cyclic", "stochastic"];

  const grown = (p, population, time) => {
    const fade = Math.exp(-p.growth_rate * time);
    return population / (fade + (population / p.capacity) * (1 - fade));
  };
  const area = (p, population, time) =>
    (p.capacity / p.growth_rate) * Math.log1p((population / p.capacity) * Math.expm1(p.growth_rate * time));
  const afterPulse = (p, population, size) =>
    p.removal === "proportion" ? population * Math.exp(-size / p.capacity) : Math.max(population - size, 0);

  function pulseTimes(p, timing, rng) {
    const times = [];
    for (let time = 0; ; times.push(time)) {
      time = timing === "cyclic" ? (times.length + 1) * p.interval : time + p.interval * rng.exponential();
      if (timing === "cyclic" && Math.abs(time - Math.round(time)) < 1e-14 * time) time = Math.round(time);
      if (time > p.horizon) return times;
    }
  }

  function follow(p, pulses, census) {
    const size = p.removal_rate * (p.pulse_size === "budget" ? p.horizon / Math.max(pulses.length, 1) : p.interval);
    const [opens, counts] = [p.horizon - p.window, []];
    let population = p.capacity;
    let now = 0;
    let total = 0;
    for (let event = 0; event <= pulses.length && population > 0; event++) {
      const last = event === pulses.length;
      const then = last ? p.horizon : pulses[event];
      while (counts.length < census.length && (last || census[counts.length] < then)) {
        counts.push(grown(p, population, census[counts.length] - now));
      }
      const since = Math.max(now, opens);
      if (then > opens) total += area(p, grown(p, population, since - now), then - since);
      population = grown(p, population, then - now);
      now = then;
      if (!last) population = afterPulse(p, population, size);
    }
    return {
      counts: census.map((_, i) => counts[i] ?? 0),
      response: total / p.window,
      end: population > 0 ? Infinity : now,
    };
  }

  // Steady removal is smooth, so small Runge-Kutta steps match the exact solution to many digits.
  function steady(p, census) {
    const [perUnit, path] = [100, [p.capacity]];
    const taken = (n) => (p.removal === "proportion" ? (p.removal_rate * n) / p.capacity : p.removal_rate);
    const change = (n) => (p.growth_rate * n * (1 - n / p.capacity) - taken(n)) / perUnit;
    while (path.length <= p.horizon * perUnit) {
      const n = path.at(-1);
      const a = change(n);
      const b = change(n + a / 2);
      const c = change(n + b / 2);
      path.push(n > 0 ? Math.max(n + (a + 2 * b + 2 * c + change(n + c)) / 6, 0) : 0);
    }
    const tail = path.slice(-p.window * perUnit - 1);
    return {
      counts: census.map((time) => path[Math.round(time * perUnit)]),
      response: mean(tail.slice(1).map((n, i) => (n + tail[i]) / 2)),
      end: path.includes(0) ? path.indexOf(0) / perUnit : Infinity,
    };
  }

  const fish = (number) => (number > 0 && number < 1 ? "under 1" : number.toFixed(0));
  const luck = predprey.remembering("exponential");

  function run(p) {
    const rng = luck(p.seed);
    const [times, series, reports] = [range(p.horizon + 1), {}, {}];
    for (const timing of TIMINGS) {
      const pulses = timing === "continuous" ? [] : pulseTimes(p, timing, rng);
      const instants = [
        ...range(201).map((i) => (i * p.horizon) / 200),
        ...pulses,
        ...pulses.map((t) => Math.max(t - 1e-9, 0)),
      ];
      const census = [...new Set(instants)].sort((a, b) => a - b);
      const shown = timing === "continuous" ? steady(p, census) : follow(p, pulses, census);
      const runs =
        timing === "stochastic" ? range(p.runs).map(() => follow(p, pulseTimes(p, timing, rng), [])) : [shown];
      const gone = times.map((time) => runs.reduce((count, run) => count + (run.end <= time), 0) / runs.length);
      series[timing] = [census, shown.counts];
      series[`${timing}_gone`] = [times, gone.map((share) => 100 * share)];
      const lateMean = mean(runs.map(({ response }) => response));
      reports[timing] = [percent(gone.at(-1)), fish(lateMean), fish(shown.counts.at(-1))];
    }
    [series.plan, series.plan_gone] = [series[p.timing], series[`${p.timing}_gone`]];
    const [cleared, lateMean, end] = reports[p.timing];
    const columns = TIMINGS.map((timing) => [timing[0].toUpperCase() + timing.slice(1), ...reports[timing]]);
    const rows = () =>
      TIMINGS.flatMap((timing) => series[timing][0].map((time, i) => [timing, time, series[timing][1][i]]));
    return {
      series,
      sentence: `Your ${p.timing} plan clears the reef in ${cleared} of runs, and its late mean is ${lateMean} fish.`,
      final: `This run ends with ${end} fish.`,
      summary: p.headings.map((heading, i) => [heading, ...columns.map((column) => column[i])]),
      span: [0, p.horizon],
      table: () => ({ columns: ["timing", "time", "population"], rows: rows() }),
    };
  }

  return { follow, run };
})();
