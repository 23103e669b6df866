// What Python's `plot` was given, drawn by the labs' chart. Each line is [name, xs, columns], with null for a gap.
"use strict";
predprey.drawPlot = (element, [lines, xLabel, yLabel, log], colours) => {
  const { box, overlaid } = predprey;
  const numbers = (values) => values.map((value) => value ?? NaN);
  const range = (values) => {
    const finite = values.flat(2).filter((value) => value !== null);
    return finite.length ? [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b))) : [1, 1];
  };
  const [left, right] = range(lines.map(([, xs]) => xs));
  const [low, high] = range(lines.map(([, , columns]) => columns));
  const margin = 0.04 * (high - low || Math.abs(high) || 1);
  const linear = [low >= 0 && low < high / 2 ? 0 : low - margin, high + margin];
  const panel = {
    kind: "curve",
    title: "Your chart",
    x_label: xLabel || "x",
    y_label: yLabel || "y",
    x_range: [left, right > left ? right : left + 1],
    y_range: log ? [10 ** Math.floor(Math.log10(low)), 10 ** (Math.floor(Math.log10(high)) + 1)] : linear,
    log: log ? "y" : "",
    exact: true,
    series: lines.map(([name, , columns], i) => ({
      name: i,
      label: name || yLabel || "y",
      colour: colours[i % colours.length],
      kind: columns.length > 1 ? "thin" : "line",
    })),
  };
  const series = lines.map(([, xs, columns]) => [
    overlaid(columns.map(() => numbers(xs))),
    overlaid(columns.map(numbers)),
  ]);
  // A value between two gaps makes no line, so it gets a dot.
  [...series].forEach(([xs, ys], i) => {
    const alone = (_, n) => !Number.isNaN(ys[n]) && Number.isNaN(ys[n - 1] ?? NaN) && Number.isNaN(ys[n + 1]);
    panel.series.push({ ...panel.series[i], name: series.length, label: "", kind: "dots" });
    series.push([xs.filter(alone), ys.filter(alone)]);
  });
  const [holder, legend] = [box("pp-plot"), predprey.legend()];
  element.append(legend.element, holder);
  const paint = predprey.chart(holder, panel);
  const draw = () => paint({ runs: [{ series }], time: Infinity });
  const entries = draw();
  if (lines.some(([name]) => name)) legend.show(entries);
  element.addEventListener("transitionend", draw); // the text's colour has changed with the theme
  return element;
};

predprey.plot = (chart, colours) => predprey.drawPlot(predprey.box("pp-chart"), chart, colours);

// The chart as a part of the student's work. It is kept as a picture, since its numbers may not fit in the storage.
predprey.pictureOf = async (chart, colours, width) => {
  const MAX_WIDTH = 1100; // pixels
  const [lines, xLabel, yLabel] = chart;
  const sheet = predprey.box("pp-chart pp-offstage");
  sheet.style.width = `${predprey.clamp(width, 340, 720)}px`;
  document.body.append(sheet);
  predprey.drawPlot(sheet, chart, colours);
  await new Promise((resume) => queueMicrotask(resume)); // uPlot draws in one
  const drawn = sheet.querySelector("canvas");
  const scale = Math.min(1, MAX_WIDTH / drawn.width);
  const canvas = predprey.make("canvas", { width: drawn.width * scale, height: drawn.height * scale });
  canvas.getContext("2d").drawImage(drawn, 0, 0, canvas.width, canvas.height);
  sheet.remove();
  return {
    kind: "chart",
    picture: canvas.toDataURL(),
    text: `A chart of ${yLabel || "y"} against ${xLabel || "x"}`,
    key: lines.map(([text], i) => ({ text, colour: colours[i % colours.length] })).filter(({ text }) => text),
  };
};
