// The twin of model.py and lab.py.
"use strict";
predprey.twins.classroom = (() => {
  const { range, mean, fixed, overlaid } = predprey;

  const SMALL_LOG_FACTORIALS = range(16).map((n) => range(n).reduce((sum, i) => sum + Math.log(i + 1), 0));
  const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
  const logFactorial = (n) =>
    n < 16
      ? SMALL_LOG_FACTORIALS[n]
      : (n + 0.5) * Math.log(n) - n + HALF_LOG_TWO_PI + 1 / (12 * n) - 1 / (360 * n * n * n);

  // Exact at any count, in constant time: by inversion when few successes are expected, and otherwise by
  // Hörmann's transformed rejection (BTRS).
  function binomial(rng, n, p) {
    if (n === 0 || p <= 0) return 0;
    if (p > 0.5) return n - binomial(rng, n, 1 - p);
    const odds = p / (1 - p);
    if (n * p < 10) {
      let k = 0;
      let chance = Math.exp(n * Math.log1p(-p));
      let left = rng.uniform();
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
      const u = rng.uniform() - 0.5;
      const v = rng.uniform();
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
      if (Math.log((v * (2.83 + 5.1 / b) * spread) / (a / (edge * edge) + b)) <= height) return k;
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

  const noLuck = (n, chance) => n * chance;

  // A run is [rabbits, foxes], each by generation. It is shorter than asked if it passes the ceiling.
  function follow(p, steps, draw) {
    const [rabbits, foxes] = [[p.prey_init], [p.pred_init]];
    for (let time = 0; time < steps; time++) {
      const next = nextGeneration(p, rabbits[time], foxes[time], draw);
      if (Math.max(next[0], next[1]) > p.ceiling) break;
      rabbits.push(next[0]);
      foxes.push(next[1]);
    }
    return [rabbits, foxes];
  }

  // Each species that was lost, and when, the earlier first.
  const losses = (run) =>
    run
      .map((counts, species) => ({ name: ["rabbits", "foxes"][species], time: counts.indexOf(0) }))
      .filter(({ time }) => time >= 0)
      .sort((a, b) => a.time - b.time);
  const ranAway = ([rabbits], steps) => rabbits.length <= steps;
  const ranked = (values, share) => values.sort((a, b) => a - b)[Math.floor(share * values.length)];

  function story(run, steps) {
    const told = losses(run).map(({ name, time }) =>
      time ? `The ${name} died out in generation ${time}.` : `There were no ${name}.`,
    );
    if (ranAway(run, steps))
      told.push(`Numbers ran away past a billion in generation ${run[0].length}, so the run stops there.`);
    return told.join(" ") || `Both species last to generation ${steps}.`;
  }

  function tally(runs, steps) {
    const firsts = runs.flatMap((run) => losses(run).slice(0, 1));
    const lasting = runs.filter((run) => !ranAway(run, steps) && run.every((counts) => counts.at(-1))).length;
    const rabbits = firsts.filter(({ name }) => name === "rabbits").length;
    let told = `Of ${runs.length} runs, ${lasting} kept both species to the end.`;
    if (firsts.length) {
      const times = firsts.map(({ time }) => time);
      told += ` Rabbits went first in ${rabbits} and foxes in ${firsts.length - rabbits}, around generation ${ranked(times, 0.5)}.`;
    }
    const runaways = runs.filter((run) => ranAway(run, steps)).length;
    return told + (runaways ? ` Numbers ran away in ${runaways}.` : "");
  }

  function match(p) {
    const { year: years, hares, lynx } = p.counts;
    const [prey, predators] = follow(p, (years.length - 1) * p.per_year, noLuck);
    const times = prey.map((_, month) => years[0] + month / p.per_year);
    const rows = years
      .map((year, i) => [year, hares[i], lynx[i], prey[i * p.per_year], predators[i * p.per_year]])
      .filter((row) => !row.includes(undefined));
    const squares = rows.flatMap((row) => [row[1] / row[3], row[2] / row[4]].map((ratio) => Math.log(ratio) ** 2));
    const miss = rows.length === years.length ? Math.exp(Math.sqrt(mean(squares))) : Infinity;
    const last = rows.at(-1).slice(-2);
    return {
      series: {
        real_hares: [years, hares],
        real_lynx: [years, lynx],
        real_path: [hares, lynx],
        hares: [times, prey],
        lynx: [times, predators],
        match_path: [prey, predators],
      },
      sentence: `Your miss is ${miss < p.hopeless ? miss.toFixed(2) : `over ${p.hopeless}`}. ${p.to_beat}`,
      final: `Your curves end at ${fixed(last[0], 1)} thousand hares and ${fixed(last[1], 1)} thousand lynx.`,
      span: [years[0], years.at(-1)],
      idle: ["generations", "runs", "overlay", "seed_mode", "seed"],
      table: () => ({ columns: ["year", "hare_pelts", "lynx_pelts", "prey", "predators"], rows }),
    };
  }

  function run(p) {
    if (p.pelts === "shown") return match(p);
    const [rng, many, steps] = [predprey.generator(p.seed), p.runs === "many", p.generations];
    const luck = (n, chance) => binomial(rng, n, chance);
    const runs = range(many ? p.many : 1).map(() => follow(p, steps, luck));
    const [rabbits, foxes] = [0, 1].map((species) => runs.map((run) => run[species]));
    const generations = range(steps + 1);
    const times = rabbits.map((counts) => generations.slice(0, counts.length));
    const hunted = (counts, i) => (foxes[i].indexOf(0) > 0 ? counts.slice(0, foxes[i].indexOf(0)) : counts);
    let reach = [rabbits, foxes].map((all) =>
      ranked(
        all.map((counts, i) => Math.max(...hunted(counts, i))),
        0.75,
      ),
    );
    const kind = many || p.overlay === "bold" ? "many_" : "";
    const [time, x, y] = [times, rabbits, foxes].map(overlaid);
    const series = {
      [`${kind}rabbits`]: [time, x],
      [`${kind}foxes`]: [time, y],
      [`${kind}path`]: [x, y],
      meadow_rabbits: [times[0], rabbits[0]],
      meadow_foxes: [times[0], foxes[0]],
      start: [[p.prey_init], [p.pred_init]],
    };
    if (p.overlay !== "hidden") {
      const average = (series.mean_path = follow(p, steps, noLuck));
      [series.mean_rabbits, series.mean_foxes] = average.map((counts) => [range(counts.length), counts]);
      reach = reach.map((peak, species) => predprey.clamp(Math.max(...average[species]), peak, 3 * peak));
    }
    series.time_extent = [[steps], [Math.max(...reach)]];
    series.phase_extent = [[reach[0]], [reach[1]]];
    const ends = [rabbits, foxes]
      .map((all) => all.map((counts) => counts.at(-1)))
      .map((last) => ranked(last, 0.5))
      .map((count, species) => `${fixed(count)} ${(count === 1 ? ["rabbit", "fox"] : ["rabbits", "foxes"])[species]}`);
    const told = many ? tally(runs, steps) : story(runs[0], steps);
    const rows = () => runs.flatMap((_, i) => times[i].map((time) => [i, time, rabbits[i][time], foxes[i][time]]));
    return {
      series,
      sentence: p.overlay === "hidden" ? told : `In the game with luck, ${told[0].toLowerCase()}${told.slice(1)}`,
      final: `${many ? "The medians are" : "It ends with"} ${ends.join(" and ")}.`,
      span: [0, steps],
      table: () => ({ columns: ["replicate", "time", "prey", "predators"], rows: rows() }),
    };
  }

  return { binomial, nextGeneration, run };
})();
