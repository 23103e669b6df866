// What every twin uses: seeded random numbers and a few helpers. Each lab.js adds itself to `twins`.
"use strict";
var predprey = { twins: {}, scenes: {} }; // a page's global, but a notebook's lab has its own

// Doty-Humphrey's small fast counter generator, 32-bit. A lab link's seed must always give the same run,
// so neither this nor the order in which a twin draws may change.
predprey.generator = (seed) => {
  let [a, b, c, counter] = [0, seed | 0, 0, 1];
  const next = () => {
    const result = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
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

predprey.range = (length) => Array.from({ length }, (_, i) => i);
predprey.mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
predprey.percent = (share) => `${Math.round(100 * share)}%`;
predprey.fixed = (value, decimals = 0) =>
  value.toFixed(decimals).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
predprey.clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// Many runs as a single line that breaks between them.
predprey.overlaid = (xs, ys) => [xs, ys].map((runs) => [].concat(...runs.flatMap((run) => [run, NaN])));
