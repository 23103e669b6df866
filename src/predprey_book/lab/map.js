// A map's grid is { cells, codes, exact }: `cells` a side, row by row from the bottom, coded as `Panel` says.
"use strict";
predprey.map = {
  // Fills the plot's area pixel by pixel, so that the hatching stays sharp.
  picture(panel, { cells, codes }, width, height) {
    const packed = (colour, shade) => {
      const channels = [1, 3, 5].map((at) => shade * parseInt(colour.slice(at, at + 2), 16));
      return new Uint32Array(new Uint8Array([...channels, 255]).buffer)[0];
    };
    const plain = Uint32Array.from(panel.regions.flatMap(([colour]) => [packed(colour, 1), packed(colour, 1)]));
    const lined = Uint32Array.from(panel.regions.flatMap(([colour]) => [packed(colour, 1), packed(colour, 0.5)]));
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const [spacing, thickness] = [9, 1.5].map((length) => Math.round(length * uPlot.pxRatio));
    const columns = Uint16Array.from({ length: width }, (_, x) => (x * cells) / width);
    for (let y = 0; y < height; y++) {
      const row = cells * Math.floor(((height - 1 - y) * cells) / height);
      for (let x = 0; x < width; x++) {
        pixels[y * width + x] = ((x + y) % spacing < thickness ? lined : plain)[codes[row + columns[x]]];
      }
    }
    return image;
  },

  legend(panel, { codes }) {
    const counts = Array(2 * panel.regions.length).fill(0);
    for (const code of codes) counts[code]++;
    const entry = (kind, colour, words, count) => {
      const share = count / codes.length;
      const amount = share < 0.005 ? "under 1%" : predprey.percent(share);
      return count ? [[kind, colour, panel.shares ? `${words} ${amount}` : words]] : [];
    };
    const hatched = counts.reduce((sum, count, code) => sum + (code % 2) * count, 0);
    return [
      ...panel.regions.flatMap(([colour, words], i) =>
        entry("cells", colour, words, counts[2 * i] + counts[2 * i + 1]),
      ),
      ...entry("hatched", "white", panel.hatched, hatched),
    ];
  },

  words(panel, { cells, codes }, x, y) {
    const index = (value, [low, high]) =>
      predprey.clamp(Math.floor((cells * (value - low)) / (high - low)), 0, cells - 1);
    const code = codes[cells * index(y, panel.y_range) + index(x, panel.x_range)];
    return panel.regions[code >> 1][1] + (code % 2 ? `, ${panel.hatched}` : "");
  },

  // Classifies ever finer grids, a few milliseconds at a time so that the controls stay live. Returns how to stop.
  survey(panel, codeAt, paint) {
    const GRIDS = [
      [24, false],
      [60, false],
      [120, true],
    ]; // cells a side, and whether to wait until each is sure
    const SLICE = 8;
    function* work() {
      for (const [cells, exact] of GRIDS) {
        const centre = (i, [low, high]) => low + ((high - low) * (i + 0.5)) / cells;
        const codes = new Uint8Array(cells * cells);
        for (let i = 0; i < codes.length; i++) {
          codes[i] = codeAt(centre(i % cells, panel.x_range), centre(Math.floor(i / cells), panel.y_range), exact);
          if (cells > GRIDS[0][0]) yield; // the first comes whole, or a drag would never let it finish
        }
        paint({ cells, codes, exact });
        yield "painted";
      }
    }
    const job = work();
    const slice = () => {
      const end = performance.now() + SLICE;
      let step;
      do step = job.next();
      while (!step.done && !step.value && performance.now() < end);
      if (!step.done) timer = setTimeout(slice, step.value ? 40 : 0); // in a drag, the next move comes meanwhile
    };
    let timer;
    const frame = requestAnimationFrame(() => (timer = setTimeout(slice))); // the other charts come first
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  },
};
