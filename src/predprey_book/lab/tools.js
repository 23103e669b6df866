// What every twin uses: seeded random numbers and a few helpers. Each lab.js adds itself to `twins`.
"use strict";
var predprey = { twins: {}, scenes: {} }; // a page's global, but a notebook's lab has its own

// Doty-Humphrey's small fast counter generator, 32-bit. A lab link's seed must always give the same run,
// so neither this nor the order in which a twin draws may change.
predprey.generator = (seed) => {
  const [A, B, C, COUNTER] = [0, 1, 2, 3];
  const state = Int32Array.of(0, seed, 0, 1); // in plain variables, each large number would be allocated
  const next = () => {
    const result = (state[A] + state[B] + state[COUNTER]++) | 0;
    state[A] = state[B] ^ (state[B] >>> 9);
    state[B] = state[C] + (state[C] << 3);
    state[C] = ((state[C] << 21) | (state[C] >>> 11)) + result;
    return result;
  };
  for (let i = 0; i < 20; i++) next();
  // Strictly between 0 and 1, so its logarithm is finite.
  const uniform = () => ((next() >>> 6) * 2 ** 26 + (next() >>> 6) + 0.5) / 2 ** 52;
  return {
    uniform,
    exponential: () => -Math.log(uniform()),
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
};

// For a twin that draws only one kind of number. Drawing is half the work of a run, and a slider does not change the seed.
predprey.remembering = (kind) => {
  let lastSeed, rng, drawn;
  return (seed) => {
    if (!rng || seed !== lastSeed) [lastSeed, rng, drawn] = [seed, predprey.generator(seed), []];
    let used = 0;
    const draw = () => {
      if (used === drawn.length) drawn.push(rng[kind]());
      return drawn[used++];
    };
    return { [kind]: draw };
  };
};

predprey.range = (length) => Array.from({ length }, (_, i) => i);
predprey.mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
// A share of 200 or 500 runs needs no more than one decimal, so it is exact and shares add up.
predprey.percent = (share) => `${Number((100 * share).toFixed(1))}%`;
predprey.fixed = (value, decimals = 0) =>
  value.toFixed(decimals).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
predprey.clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// Many runs' values as those of a single line that breaks between them.
predprey.overlaid = (runs) => {
  const line = new Float64Array(runs.reduce((length, run) => length + run.length + 1, 0)).fill(NaN);
  let at = 0;
  for (const run of runs) {
    line.set(run, at);
    at += run.length + 1;
  }
  return line;
};
