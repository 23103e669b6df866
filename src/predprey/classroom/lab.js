// The twin of model.py and lab.py.
"use strict";
predprey.twins.classroom = (() => {
  const { range, mean, fixed, overlaid } = predprey;

  const SMALL_LOG_FACTORIALS = range(16).map((n) => range(n).reduce((sum, i) => sum + Math.log(i + 1), 0));
  const logFactorial = (n) =>
    SMALL_LOG_FACTORIALS[n] ??
    (n + 0.5) * Math.log(n) - n + Math.log(2 * Math.PI) / 2 + 1 / (12 * n) - 1 / (360 * n ** 3);

  // Exact at any count, in constant time: by inversion when few successes are expected, and otherwise by
  // Hörmann's transformed rejection (BTRS).
  function binomial(rng, n, p) {
    if (n === 0 || p <= 0) return 0;
    if (p > 0.5) return n - binomial(rng, n, 1 - p);
    const odds = p / (1 - p);
    if (n * p < 10) {
      let [k, chance, left] = [0, Math.exp(n * Math.log1p(-p)), rng.uniform()];
      for (; left > chance && k < n && chance > 0; k++) {
        left -= chance;
        chance *= (odds * (n - k)) / (k + 1);
      }
      return k;
    }
    const spread = Math.sqrt(n * p * (1 - p));
    const b = 1.15 + 2.53 * spread;
    const a = -0.0873 + 0.0248 * b + 0.01 * p;
    const mode = Math.floor((n + 1) * p);
    for (;;) {
      const [u, v] = [rng.uniform() - 0.5, rng.uniform()];
      const edge = 0.5 - Math.abs(u);
      const k = Math.floor(((2 * a) / edge + b) * u + n * p + 0.5);
      if (k < 0 || k > n) continue;
      if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
      const height =
        logFactorial(mode) +
        logFactorial(n - mode) -
        logFactorial(k) -
        logFactorial(n - k) +
        (k - mode) * Math.log(odds);
      if (Math.log((v * (2.83 + 5.1 / b) * spread) / (a / edge ** 2 + b)) <= height) return k;
    }
  }

  function nextGeneration(p, rabbits, foxes, draw) {
    const sequential = p.update === "sequential";
    const births = draw(rabbits, p.prey_birth_rate);
    const kills = draw(sequential ? rabbits + births : rabbits, 1 - Math.exp(-p.predation_rate * foxes));
    const cubs = draw(kills, p.pred_birth_rate);
    const deaths = draw(sequential ? foxes + cubs : foxes, p.pred_death_rate);
    return [rabbits + births - kills, foxes + cubs - deaths];
  }

  const column = (path, species) => path.map((state) => state[species]);
  const noLuck = (n, chance) => n * chance;

  function follow(p, draw) {
    const path = [[p.prey_init, p.pred_init]];
    while (path.length <= p.generations) {
      const state = nextGeneration(p, ...path.at(-1), draw);
      if (Math.max(...state) > p.ceiling) break;
      path.push(state);
    }
    return path;
  }

  function story(path, steps) {
    const told = [
      ["foxes", 1],
      ["rabbits", 0],
    ]
      .map(([name, species]) => [path.findIndex((state) => state[species] === 0), name])
      .filter(([time]) => time >= 0)
      .sort(([a], [b]) => a - b)
      .map(([time, name]) => (time ? `The ${name} died out in generation ${time}.` : `There were no ${name}.`));
    if (path.length <= steps)
      told.push(`Runaway: numbers passed a billion in generation ${path.length}, so the run ends there.`);
    return told.join(" ") || `Both species are still alive in generation ${steps}.`;
  }

  function tally(paths, steps) {
    const firsts = paths
      .map((path) => [path.findIndex((state) => state.includes(0)), path])
      .filter(([time]) => time >= 0)
      .sort(([a], [b]) => a - b);
    const lasting = paths.filter((path) => path.length > steps && !path.at(-1).includes(0)).length;
    const rabbits = firsts.filter(([time, path]) => path[time][0] === 0).length;
    let told = `Of ${paths.length} runs, ${lasting} kept both species to generation ${steps}.`;
    if (firsts.length) {
      const [middle] = firsts[firsts.length >> 1];
      told += ` Rabbits went first in ${rabbits} and foxes in ${firsts.length - rabbits}, typically in generation ${middle}.`;
    }
    const runaways = paths.filter((path) => path.length <= steps).length;
    return told + (runaways ? ` Runaways, stopped at a billion: ${runaways}.` : "");
  }

  function lastCounts(paths) {
    const [rabbits, foxes] = [0, 1].map(
      (species) => paths.map((path) => path.at(-1)[species]).sort((a, b) => a - b)[paths.length >> 1],
    );
    return `Final ${paths.length > 1 ? "median" : "count"}: rabbits ${fixed(rabbits)}, foxes ${fixed(foxes)}.`;
  }

  function match(p) {
    const { year: years, hares, lynx } = p.counts;
    const path = follow({ ...p, generations: (years.length - 1) * p.per_year }, noLuck);
    const times = path.map((_, month) => years[0] + month / p.per_year);
    const rows = path
      .filter((_, month) => month % p.per_year === 0)
      .map((state, i) => [years[i], hares[i], lynx[i], ...state]);
    const residuals = rows.flatMap(([, realHares, realLynx, prey, predators]) =>
      [realHares / prey, realLynx / predators].map(Math.log),
    );
    const miss = rows.length === years.length ? Math.exp(Math.sqrt(mean(residuals.map((r) => r * r)))) : Infinity;
    const [year, , , ...last] = rows.at(-1);
    return {
      series: {
        real_hares: [years, hares],
        real_lynx: [years, lynx],
        real_path: [hares, lynx],
        hares: [times, column(path, 0)],
        lynx: [times, column(path, 1)],
        match_path: [column(path, 0), column(path, 1)],
      },
      sentence: `Your miss is ${miss < p.hopeless ? miss.toFixed(2) : `over ${p.hopeless}`}. ${p.to_beat}`,
      final: `In ${year}: hares ${fixed(last[0], 1)}, lynx ${fixed(last[1], 1)} (thousands).`,
      span: [years[0], years.at(-1)],
      idle: ["generations", "runs", "overlay", "seed_mode", "seed"],
      table: () => ({ columns: ["year", "hare_pelts", "lynx_pelts", "prey", "predators"], rows }),
    };
  }

  function run(p) {
    if (p.pelts === "shown") return match(p);
    const [rng, many] = [predprey.generator(p.seed), p.runs === "many"];
    const paths = range(many ? p.many : 1).map(() => follow(p, (n, chance) => binomial(rng, n, chance)));
    const times = paths.map((path) => range(path.length));
    const [rabbits, foxes] = [0, 1].map((species) => paths.map((path) => column(path, species)));
    const hunted = paths.map((path) => (p.pred_init ? path.filter((state) => state[1] > 0) : path));
    let reach = [0, 1].map(
      (species) =>
        hunted.map((path) => Math.max(...column(path, species))).sort((a, b) => a - b)[(3 * paths.length) >> 2],
    );
    const kind = many ? "many_" : "";
    const series = {
      [`${kind}rabbits`]: overlaid(times, rabbits),
      [`${kind}foxes`]: overlaid(times, foxes),
      [`${kind}path`]: overlaid(rabbits, foxes),
      meadow_rabbits: [times[0], rabbits[0]],
      meadow_foxes: [times[0], foxes[0]],
      start: [[p.prey_init], [p.pred_init]],
    };
    if (p.overlay === "shown") {
      const average = follow(p, noLuck);
      series.mean_path = [column(average, 0), column(average, 1)];
      [series.mean_rabbits, series.mean_foxes] = series.mean_path.map((counts) => [range(average.length), counts]);
      reach = reach.map((peak, species) => predprey.clamp(Math.max(...series.mean_path[species]), peak, 3 * peak));
    }
    series.time_extent = [[p.generations], [Math.max(...reach)]];
    series.phase_extent = [[reach[0]], [reach[1]]];
    const rows = () => paths.flatMap((path, replicate) => path.map((state, time) => [replicate, time, ...state]));
    return {
      series,
      sentence: many ? tally(paths, p.generations) : story(paths[0], p.generations),
      final: lastCounts(paths),
      span: [0, p.generations],
      table: () => ({ columns: ["replicate", "time", "prey", "predators"], rows: rows() }),
    };
  }

  return { binomial, nextGeneration, story, tally, run };
})();
