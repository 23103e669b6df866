// The twin of lab.py.
"use strict";
predprey.twins.foxes = (() => {
  const { UNRESOLVED, INFEASIBLE, nextYear, rodents, foxes, fate, likelyFate, overeats } = predprey.foxes;
  const COLUMNS = ["prey_young", "prey_adult", "predator_young", "predator_adult"];

  // An object of one fixed shape makes the loops several times faster.
  const ratesOf = (p) => ({
    young_fecundity: p.young_fecundity,
    adult_fecundity: p.adult_fecundity,
    competition_ratio: p.competition_ratio,
    prey_survival: p.prey_survival,
    predator_fecundity: p.predator_fecundity,
    predator_survival: p.predator_survival,
    consumption: p.consumption,
    half_saturation: p.half_saturation,
    prey_harvest: p.prey_harvest,
    predator_harvest: p.predator_harvest,
  });
  const startOf = (p) => [
    p.initial_prey_young,
    p.initial_prey_adult,
    p.initial_predator_young,
    p.initial_predator_adult,
  ];

  // It is shorter than asked if the orbit becomes infeasible.
  function orbit(rates, start, steps) {
    const [path, state] = [[start], Float64Array.from(start)];
    while (path.length <= steps && nextYear(rates, state)) path.push([state[0], state[1], state[2], state[3]]);
    return path;
  }

  // The code of a map's cell, given its two coordinates.
  function surveyor(settings, [across, up]) {
    const p = { ...settings };
    return (x, y, exact) => {
      [p[across], p[up]] = [x, y];
      const { mode, persist } = (exact ? fate : likelyFate)(ratesOf(p), startOf(p));
      if (exact && overeats(ratesOf(p), startOf(p), { mode, persist })) return 2 * p.kinds.length;
      const kind = p.kinds.indexOf(p.letters[mode] ?? String(mode));
      return 2 * (kind < 0 ? p.kinds.indexOf("n") : kind) + (mode > INFEASIBLE && !persist);
    };
  }

  function run(p) {
    const [rates, start] = [ratesOf(p), startOf(p)];
    const path = orbit(rates, start, p.settling + p.dots);
    const early = path.slice(0, p.years + 1);
    const [name, dots] = path.length > p.settling ? ["settled", path.slice(p.settling)] : ["failing", early];
    const years = predprey.range(early.length);
    const { mode, persist } = fate(rates, start);
    const rhythm = p.words[mode] ?? `The run settles to a cycle of ${mode} years.`;
    const ending =
      mode <= INFEASIBLE || mode === UNRESOLVED ? "" : persist ? " Foxes and rodents coexist." : " The foxes die out.";
    const marker =
      p.map === "basins"
        ? { start: [[start[0]], [start[1]]] }
        : { here: [[p.predator_fecundity], [p.young_fecundity]] };
    return {
      series: {
        ...marker,
        rodents: [years, early.map(rodents)],
        foxes: [years, early.map(foxes)],
        [name]: [dots.map(rodents), dots.map(foxes)],
        now: [early.map(rodents), early.map(foxes)],
      },
      sentence: rhythm + ending + (overeats(rates, start, { mode, persist }) ? p.warning : ""),
      final: `In year ${years.at(-1)}, rodents are at ${rodents(early.at(-1)).toFixed(3)} and foxes at ${foxes(early.at(-1)).toFixed(3)}.`,
      span: [0, p.years],
      table: () => ({
        columns: ["replicate", "time", ...COLUMNS],
        rows: early.map((state, year) => [0, year, ...state]),
      }),
    };
  }

  return { surveyor, run };
})();
