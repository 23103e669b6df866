// The twin of model.py's equations and of classify.py. A map runs millions of years, so a state is changed in place.
"use strict";
predprey.foxes = (() => {
  const [UNRESOLVED, QUASIPERIODIC, CHAOTIC, INFEASIBLE, EXTINCT] = [0, -1, -2, -3, -4];
  const [BUDGET, SHORT_PERIOD, LONG_PERIOD] = [5000, 32, 256];
  const [NEAR, SETTLED, GONE, FLAT, STEEP] = [1e-4, 1e-9, 1e-6, 1e-4, 2e-3];

  // False once the state is infeasible.
  function nextYear(p, state) {
    const x1 = state[0],
      x2 = state[1],
      y1 = state[2],
      y2 = state[3];
    const fed = x1 / (p.half_saturation + x1 + 1e-300);
    const u = x1 - p.consumption * fed * y2;
    state[0] =
      (p.young_fecundity * u + p.adult_fecundity * x2) * Math.exp(-p.competition_ratio * u - x2) * (1 - p.prey_harvest);
    state[1] = (u + p.prey_survival * x2) * (1 - p.prey_harvest);
    state[2] = p.predator_fecundity * fed * y2 * (1 - p.predator_harvest);
    state[3] = (y1 * (1 - y1) + p.predator_survival * y2) * (1 - p.predator_harvest);
    return state[0] >= 0 && state[1] >= 0 && state[2] >= 0 && state[3] >= 0;
  }

  const rodents = (state) => state[0] + state[1];
  const foxes = (state) => state[2] + state[3];
  const gap = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]) + Math.abs(a[3] - b[3]);
  const [state, other] = [new Float64Array(4), new Float64Array(4)];

  // Runs `skip` years, then looks `span` years for a return. Only the first near one counts, and it must be very near.
  function watch(p, skip, span, near = NEAR) {
    for (let i = 0; i < 4; i++) if (state[i] < 1e-150) state[i] = 0; // denormal numbers are very slow
    for (let year = 0; year < skip; year++) if (!nextYear(p, state)) return { mode: INFEASIBLE };
    other.set(state);
    let mostFoxes = 0;
    for (let period = 1; period <= span; period++) {
      if (!nextYear(p, state)) return { mode: INFEASIBLE };
      mostFoxes = Math.max(mostFoxes, foxes(state));
      if (gap(state, other) >= near) continue;
      const [rodentChange, foxChange] = [rodents(state) / rodents(other), foxes(state) / foxes(other)];
      const lost = mostFoxes < GONE && !(foxChange >= 1);
      const barren = rodents(state) < GONE && !(rodentChange >= 1);
      const still = (lost || Math.abs(foxChange - 1) < GONE) && (barren || Math.abs(rodentChange - 1) < GONE);
      const mode = still && gap(state, other) < SETTLED ? (lost && barren ? EXTINCT : period) : UNRESOLVED;
      return { mode, persist: !lost, period, dwindling: foxChange < 0.999 };
    }
    return { mode: UNRESOLVED, persist: mostFoxes > GONE, period: 0 };
  }

  // From a neighbour that is pulled back to a fixed distance, with the weights that orbits.py uses. NaN if infeasible.
  function lyapunov(p, years) {
    const [APART, BURST] = [1e-9, 7];
    const bursts = Math.floor(years / BURST);
    let [sum, total] = [0, 0];
    for (let i = 0; i < 4; i++) other[i] = state[i] + (i < 2 || foxes(state) > 0 ? APART / 4 : 0);
    for (let burst = 0; burst < bursts; burst++) {
      for (let year = 0; year < BURST; year++) {
        if (!nextYear(p, state)) return NaN;
        nextYear(p, other);
      }
      const growth = gap(other, state) / APART || APART;
      for (let i = 0; i < 4; i++) other[i] = state[i] + (other[i] - state[i]) / growth;
      const place = (burst + 0.5) / bursts;
      const weight = Math.exp(-1 / (place * (1 - place)));
      sum += weight * Math.log(growth);
      total += weight * BURST;
    }
    return sum / total;
  }

  // The orbit's mode, and whether its foxes persist.
  function fate(p, start) {
    state.set(start);
    for (let done = 0; done < BUDGET;) {
      const skip = Math.min(32 + (done >> 1), BUDGET - done);
      const seen = watch(p, skip, SHORT_PERIOD);
      if (seen.mode) return seen;
      done += skip + SHORT_PERIOD;
    }
    for (let years = BUDGET / 4; years <= 4 * BUDGET; years *= 2) {
      const { mode, persist, period } = watch(p, 0, LONG_PERIOD);
      if (mode) return { mode, persist };
      const halves = [lyapunov(p, years), lyapunov(p, years)];
      if (halves.some(Number.isNaN)) return { mode: INFEASIBLE };
      if (period && period <= SHORT_PERIOD) continue; // it is creeping in to a cycle
      if (halves.every((exponent) => exponent > STEEP)) return { mode: CHAOTIC, persist };
      if (halves.every((exponent) => Math.abs(exponent) < FLAT)) return { mode: QUASIPERIODIC, persist };
    }
    return watch(p, 0, LONG_PERIOD);
  }

  // A guess from a few hundred years, for a map's first pictures.
  function likelyFate(p, start) {
    state.set(start);
    let seen;
    for (const skip of [60, 100, 200]) if ((seen = watch(p, skip, SHORT_PERIOD, 10 * NEAR)).mode) return seen;
    const persist = seen.persist && !(seen.dwindling && foxes(state) < 0.01);
    if (seen.period) return { mode: rodents(state) < 0.001 ? EXTINCT : seen.period, persist };
    const exponent = lyapunov(p, 140);
    return { mode: Number.isNaN(exponent) ? INFEASIBLE : exponent > 10 * STEEP ? CHAOTIC : QUASIPERIODIC, persist };
  }

  // Whether the foxes of an orbit with this fate eat more young rodents than exist, as in analysis.py's overeaten_in.
  function overeats(p, start, { mode, persist }) {
    if (!persist || mode === 1) return false;
    state.set(start);
    let most = 0;
    for (let year = -1000; year < (most > 0.9 && most <= 1 ? 2000 : LONG_PERIOD); year++) {
      if (year >= 0) most = Math.max(most, (p.consumption * state[3]) / (p.half_saturation + state[0]));
      if (!nextYear(p, state)) return false;
    }
    return most > 1;
  }

  return { UNRESOLVED, CHAOTIC, INFEASIBLE, EXTINCT, nextYear, rodents, foxes, fate, likelyFate, overeats };
})();
