// The twin of lab.py.
"use strict";
predprey.twins.foxes = (() => {
  const { UNRESOLVED, CHAOTIC, INFEASIBLE, EXTINCT, nextYear, rodents, foxes, fate, likelyFate, overeats } =
    predprey.foxes;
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

  // A run's fate, and whether its chart gets that far.
  function inWords(p, { mode, persist }, early, settled) {
    const { late, stops, coexist, unseen, dieOut } = p.phrases;
    const rhythm = p.words[mode] ?? `The run settles to a cycle of ${mode} years.`;
    const [last, more] = [early.slice(-p.last), (state) => Math.max(rodents(state), foxes(state))];
    if (mode === UNRESOLVED) return rhythm;
    if (mode === INFEASIBLE) return rhythm + (early.length > p.years ? late : stops);
    if (mode === EXTINCT) return rhythm + (more(early.at(-1)) >= p.trace ? late : "");
    if (!persist && foxes(early.at(-1)) >= p.trace) return rhythm + dieOut + late;
    const reach = p.apart * Math.max(...early.map(more));
    const near = (a, b) => Math.abs(rodents(a) - rodents(b)) <= reach && Math.abs(foxes(a) - foxes(b)) <= reach;
    const there = mode === CHAOTIC || last.every((state) => settled.some((dot) => near(state, dot)));
    const seen = last.some((state) => foxes(state) >= p.trace);
    return rhythm + (there ? "" : late) + (!persist ? dieOut : seen ? coexist : unseen);
  }

  function run(p) {
    const [rates, start] = [ratesOf(p), startOf(p)];
    const path = orbit(rates, start, p.settling + p.dots);
    const early = path.slice(0, p.years + 1);
    const [years, settled, found] = [predprey.range(early.length), path.slice(p.settling), fate(rates, start)];
    const [name, dots] = settled.length && found.mode !== INFEASIBLE ? ["settled", settled] : ["failing", early];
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
      sentence: inWords(p, found, early, settled) + (overeats(rates, start, found) ? p.warning : ""),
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
