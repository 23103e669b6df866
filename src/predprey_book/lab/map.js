// A map's grid is { cells, codes, exact }: `cells` a side, row by row from the bottom, coded as `Panel` says.
"use strict";
predprey.map = {
  CELLS: 100, // a side, in the last grid. The centre of each is a stop of the sliders, so a click can set it exactly.

  // Which of so many cells along an axis holds this value.
  index: (value, [low, high], cells) =>
    predprey.clamp(Math.floor((cells * (value - low)) / (high - low)), 0, cells - 1),

  // The value that a cell is coloured by. In a coarse grid too, it is the centre of one of the last grid's cells.
  point(index, [low, high], cells) {
    const fine = Math.floor((this.CELLS * (index + 0.5)) / cells);
    return low + ((high - low) * (fine + 0.5)) / this.CELLS;
  },

  // The plot's area, in the canvas's whole pixels.
  area: ({ bbox }) => [bbox.left, bbox.top, bbox.width, bbox.height].map(Math.round),

  // The value at the middle of a pixel, of so many along an axis.
  value: (pixel, pixels, [low, high]) => low + ((high - low) * (pixel + 0.5)) / pixels,

  // The values that coloured the pixel under a pointer. A cell is so small that part of a pixel matters.
  under(u, panel, { clientX, clientY }) {
    const [canvas, [left, top, width, height]] = [u.ctx.canvas.getBoundingClientRect(), this.area(u)];
    const pixel = (place, edge) => Math.floor(place * uPlot.pxRatio) - Math.round(edge * uPlot.pxRatio);
    return [
      this.value(pixel(clientX, canvas.left) - left, width, panel.x_range),
      this.value(top + height - 1 - pixel(clientY, canvas.top), height, panel.y_range),
    ];
  },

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
    const cellAt = (pixel, length, range) => this.index(this.value(pixel, length, range), range, cells);
    const columns = Uint16Array.from({ length: width }, (_, x) => cellAt(x, width, panel.x_range));
    for (let y = 0; y < height; y++) {
      const row = cells * cellAt(height - 1 - y, height, panel.y_range);
      for (let x = 0; x < width; x++) {
        pixels[y * width + x] = ((x + y) % spacing < thickness ? lined : plain)[codes[row + columns[x]]];
      }
    }
    return image;
  },

  legend(panel, { codes }) {
    const counts = Array(2 * panel.regions.length).fill(0);
    for (const code of codes) counts[code]++;
    // Halves go to the even number, or two shares could add up to 101%.
    const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0, roundingMode: "halfEven" });
    const entry = (kind, colour, words, count) => {
      const share = (100 * count) / codes.length;
      const amount = share < 1 ? "under 1%" : share > 99 && share < 100 ? "over 99%" : `${whole.format(share)}%`;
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

  // A cell's point, and its colour in words.
  cell(panel, { cells, codes, exact }, column, row) {
    const code = codes[cells * row + column];
    return {
      x: this.point(column, panel.x_range, cells),
      y: this.point(row, panel.y_range, cells),
      words: (exact ? "" : "probably ") + panel.regions[code >> 1][1] + (code % 2 ? `, ${panel.hatched}` : ""),
    };
  },

  // Classifies ever finer grids, a few milliseconds at a time so that the controls stay live. Returns how to stop.
  // It uses no worker, since some course pages forbid them.
  survey(panel, codeAt, paint) {
    const GRIDS = [
      [20, false],
      [50, false],
      [this.CELLS, true],
    ]; // cells a side, and whether to wait until each is sure
    const SLICE = 8;
    function* work() {
      for (const [cells, exact] of GRIDS) {
        const centre = (i, range) => predprey.map.point(i, range, cells);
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
