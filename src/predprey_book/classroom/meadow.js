// The meadow: one run's rabbits and foxes at the time shown. Only their numbers come from the model.
"use strict";
predprey.scenes.classroom = (holder, panel) => {
  const MOST_DRAWN = 1000; // of one species; beyond it, one animal stands for ten, or a hundred...
  // Each faces right, in a square 24 units wide.
  const SHAPES = [
    "M3 17a7 5.5 0 1 1 14 0a7 5.5 0 1 1-14 0M14 11.5a4.2 3.6 0 1 1 8.4 0a4.2 3.6 0 1 1-8.4 0" +
      "M16 10Q11 3 13 1Q17 2 18 9ZM17.5 9Q16.5 2 19 .5Q21.5 3 19.8 9.5ZM0 16a2.3 2.3 0 1 1 4.6 0a2.3 2.3 0 1 1-4.6 0",
    "M0 15Q0 7 7.5 10.5L15 10L16.5 4.5L18.3 7.3L20 4.5L20.8 8.5L24 11L19.5 13L18 15V21H16.3L15.5 16H11L9.7 21H8L7.5 13.5Q4 17 0 15Z",
  ].map((outline) => new Path2D(outline));
  const SIZES = [1.3, 2.3]; // in letters
  const canvas = holder.appendChild(predprey.make("canvas"));
  const sprites = {};
  let herds = [];
  let generation;
  holder.role = "img";

  // Evenly scattered, by the plastic number's sequence. Animal i keeps its place, apart from a hop each generation.
  const place = (i, species, hop) => {
    const [x, y] = [0.7548777, 0.5698403].map(
      (stride, axis) => (0.5 + 0.37 * species + (i + 1) * stride + 0.03 * Math.sin(i * i + axis)) % 1,
    );
    return [x + hop * Math.sin(i + 1.7 * generation), y + hop * Math.cos(2 * i + 1.3 * generation)];
  };

  const sprite = (species, size, outline) => {
    const picture = predprey.make("canvas", { width: size + 2, height: size + 2 });
    const ctx = picture.getContext("2d");
    ctx.setTransform(size / 24, 0, 0, size / 24, 1, 1);
    Object.assign(ctx, {
      fillStyle: panel.series[species].colour,
      strokeStyle: outline,
      lineWidth: 1.5,
    });
    ctx.stroke(SHAPES[species]);
    ctx.fill(SHAPES[species]);
    return picture;
  };

  let [width, height] = [0, 0];
  function paint() {
    if (!width || !height) return;
    const ctx = canvas.getContext("2d");
    ctx.clearRect(0, 0, canvas.width, canvas.height);
    ctx.fillStyle = "#5aa04626";
    ctx.fillRect(0, 0, canvas.width, canvas.height);
    const { fontSize, color, backgroundColor } = getComputedStyle(holder);
    const em = parseFloat(fontSize) * devicePixelRatio;
    if (herds.every(({ drawn }) => drawn === 0)) {
      Object.assign(ctx, { fillStyle: color, font: `${em}px system-ui, sans-serif`, textAlign: "center" });
      ctx.fillText("No animals are left.", canvas.width / 2, canvas.height / 2);
    }
    const hop = predprey.prefersStillness() ? 0 : 0.012;
    herds.forEach(({ drawn }, species) => {
      const room = Math.sqrt((canvas.width * canvas.height) / Math.max(drawn, 1));
      const size = Math.ceil(Math.min(SIZES[species] * em, 1.1 * room));
      const key = `${species} ${size} ${backgroundColor}`;
      const picture = (sprites[key] ??= sprite(species, size, backgroundColor));
      for (let i = 0; i < drawn; i++) {
        const [x, y] = place(i, species, hop).map((share) => predprey.clamp(share, 0, 1));
        ctx.drawImage(picture, Math.round(x * (canvas.width - size)), Math.round(y * (canvas.height - size)));
      }
    });
  }
  new ResizeObserver(([{ contentRect }]) => {
    ({ width, height } = contentRect);
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    paint();
  }).observe(holder);

  return ({ runs: [run], time }) => {
    herds = panel.series.map(({ name, label, colour }) => {
      const counts = run.series[name][1];
      generation = Math.min(time, counts.length - 1);
      const count = counts[generation];
      const each = 10 ** Math.max(0, Math.ceil(Math.log10(count / MOST_DRAWN)));
      const words = `${label}: ${predprey.fixed(count)}` + (each > 1 ? ` (1 drawn for ${predprey.fixed(each)})` : "");
      return { drawn: Math.ceil(count / each), words, colour };
    });
    holder.ariaLabel = `The meadow in generation ${generation}. ${herds.map(({ words }) => words).join("; ")}.`;
    paint();
    const note = `${run.settings.runs === "many" ? "Run 1. " : ""}Places mean nothing in this model.`;
    return [...herds.map(({ colour, words }) => ["dots", colour, words]), ["words", predprey.INK, note]];
  };
};
