// One chart of a lab. It fills its holder, and takes the size of its letters and lines from the text there.
"use strict";
predprey.chart = (holder, panel, pick) => {
  const BACKGROUND = ["band", "faint", "thin"];
  const [compact, full] = [{ notation: "compact" }, { useGrouping: false }].map(
    (style) => new Intl.NumberFormat("en", { ...style, maximumSignificantDigits: 8 }),
  );
  const tick = (value) => {
    if (value === null) return "";
    const extreme = value && Math.abs(Math.log10(Math.abs(value)) - 4) > 8; // below 0.0001, or above a million million
    if (extreme) return Number(value.toPrecision(5)).toExponential();
    return (Math.abs(value) < 10000 ? full : compact).format(value);
  };
  const powersOfTen = (low, high) => {
    const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
    const step = Math.ceil((last - first + 1) / 7);
    return predprey.range(Math.floor((last - first) / step) + 1).map((n) => Number(`1e${first + n * step}`));
  };
  const placeholder = () => [
    [1, 2],
    [1, 2],
  ];
  let plot, scene, showProbe, fontSize, backdrop;

  // Kept runs share the axes.
  const extent = (axis) => {
    const fixed = [panel.x_range, panel.y_range][axis];
    if (fixed) return fixed;
    let [bottom, top] = [Infinity, -Infinity];
    for (const run of scene.runs) {
      for (const series of predprey.drawnSeries(panel, run).filter((item) => item.sets_range)) {
        for (const value of run.series[series.name][axis]) {
          if (Number.isFinite(value)) [bottom, top] = [Math.min(bottom, value), Math.max(top, value)];
        }
      }
    }
    const margin = Math.max(0.1 * (top - bottom), 0.01);
    return panel.zooms ? [Math.max(bottom - margin, 0), top + margin] : [Math.min(bottom, 0), (top || 1) * 1.04];
  };

  const drawMap = (u) => {
    const [left, top, width, height] = predprey.map.area(u);
    if (!scene.grid || width < 1 || height < 1) return;
    if (backdrop?.grid !== scene.grid || backdrop.image.width !== width || backdrop.image.height !== height) {
      backdrop = { grid: scene.grid, image: predprey.map.picture(panel, scene.grid, width, height) };
    }
    u.ctx.putImageData(backdrop.image, left, top);
  };

  // uPlot would centre a label on its axis, and cut off the ends of a long one.
  const drawLabels = ({ ctx, bbox }) => {
    const [{ width, height }, em] = [ctx.canvas, fontSize * uPlot.pxRatio];
    const write = (label, middle, room, depth) => {
      const half = Math.min(ctx.measureText(label).width, room) / 2;
      ctx.fillText(label, predprey.clamp(middle, half, room - half), depth, room);
    };
    ctx.save();
    Object.assign(ctx, {
      font: `${Math.round(em)}px system-ui, sans-serif`,
      fillStyle: getComputedStyle(holder).color,
    });
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle" });
    write(panel.x_label, bbox.left + bbox.width / 2, width, height - 0.7 * em);
    ctx.transform(0, -1, 1, 0, 0, height);
    write(panel.y_label, height - bbox.top - bbox.height / 2, height, 0.7 * em);
    ctx.restore();
  };

  const draw = (u) => {
    const onMap = { color: predprey.INK, backgroundColor: "white" }; // a map's colours are the same in both themes
    const { color, backgroundColor } = panel.kind === "map" ? onMap : getComputedStyle(holder);
    const look = { ink: color, ground: backgroundColor, em: fontSize * uPlot.pxRatio };
    const spill = look.em * (panel.kind === "map" ? 0.6 : 0.3); // so that a mark on an axis is whole
    if (panel.kind === "map") drawMap(u);
    drawLabels(u);
    u.ctx.save();
    u.ctx.beginPath();
    u.ctx.rect(u.bbox.left - spill, u.bbox.top - spill, u.bbox.width + 2 * spill, u.bbox.height + 2 * spill);
    u.ctx.clip();
    const marks = scene.runs.flatMap((run) => predprey.drawnSeries(panel, run).map((series) => ({ run, series })));
    const depth = ({ run, series }) => (BACKGROUND.includes(series.kind) ? 0 : 2) + (run.tag ? 0 : 1);
    for (const { run, series } of marks.sort((a, b) => depth(a) - depth(b))) {
      if (series.kind !== "extent") predprey.drawSeries(u, panel, series, run, scene.time, look);
    }
    for (const { run, series } of marks) {
      if (run.tag && !["faint", "extent"].includes(series.kind))
        predprey.drawTag(u, panel, series, run, scene.time, look);
    }
    u.ctx.restore();
  };

  const axis = (name) => ({
    label: "", // only makes room for it
    stroke: () => getComputedStyle(holder).color,
    font: `${Math.round(0.93 * fontSize)}px system-ui, sans-serif`,
    labelSize: 1.3 * fontSize,
    gap: 3,
    size:
      name === "x"
        ? 1.5 * fontSize
        : (_, ticks) => 10 + 0.58 * fontSize * Math.max(3, ...(ticks ?? []).map((text) => text.length)),
    space: fontSize * (name === "x" ? 3.8 : 1.7),
    incrs: predprey.range(30).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power - 14}`))),
    grid: { stroke: "#8883", width: 1 },
    ticks: { stroke: "#8886", width: 1, size: 4 },
    values: (_, splits) => splits.map(tick),
    ...(panel.log === name && {
      splits: (_, __, low, high) => powersOfTen(low, high),
      filter: (_, splits) => splits,
    }),
  });
  const scale = (name, index) => ({ time: false, distr: panel.log === name ? 3 : 1, range: () => extent(index) });

  // uPlot's letters have one size for good, so it starts afresh if that changes.
  const fit = () => {
    const size = { width: holder.clientWidth, height: holder.clientHeight };
    if (!scene || !size.width || !size.height) return;
    if (fontSize === (fontSize = parseFloat(getComputedStyle(holder).fontSize))) {
      plot.setSize(size);
    } else {
      plot?.destroy();
      holder.replaceChildren();
      const options = {
        ...size,
        padding: [0.6 * fontSize, 1.1 * fontSize, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: scale("x", 0), y: scale("y", 1) },
        axes: [axis("x"), axis("y")],
        series: [{}, { paths: () => null, points: { show: false } }],
        hooks: { draw: [draw] },
      };
      plot = new uPlot(options, placeholder(), holder);
      showProbe = predprey.probe(plot, holder, panel, pick);
    }
    redraw();
  };
  const redraw = () => {
    plot.setData(placeholder());
    queueMicrotask(() => showProbe(scene)); // once uPlot has its new scales
  };

  const keys = `The arrow keys read values${panel.picks ? ", in longer steps with Shift, and Enter picks that point" : ""}.`;
  const ariaLabel = `${panel.title}: ${panel.y_label} against ${panel.x_label}. ${keys}`;
  Object.assign(holder, { tabIndex: 0, role: "application", ariaRoleDescription: "chart", ariaLabel });
  let visible = holder.clientWidth > 0; // a tab in the background is told of no resize
  new ResizeObserver(([{ contentRect }]) => {
    visible = contentRect.width > 0 && contentRect.height > 0;
    fit();
  }).observe(holder);

  // Returns the legend's entries.
  return (next) => {
    scene = next;
    if (visible) (plot ? redraw : fit)();
    if (panel.kind === "map") return scene.grid ? predprey.map.legend(panel, scene.grid) : [];
    const named = predprey.drawnSeries(panel, scene.runs[0]).filter((series) => series.label);
    const tags = scene.runs.slice(1).map((run) => run.tag);
    const kept = tags.length ? [["words", predprey.INK, `paler: kept ${tags.join(", ")}`]] : [];
    return [...named.map(({ kind, colour, label }) => [kind, colour, label]), ...kept];
  };
};
