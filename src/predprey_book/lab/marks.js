// Draws a series. uPlot owns the scales and axes; the marks are ours, since phase portraits double back.
"use strict";
(() => {
  const DASHES = { dashed: [3, 1.8], dotted: [1, 1.4], dashdot: [4, 1.2, 0.8, 1.2] };
  const ALPHAS = { faint: 0.5, highlight: 0.35, band: 0.2 };
  const RADII = { dots: 1.25, rings: 1.5, marker: 2.6, head: 2.2 }; // in line widths, as are the dashes

  const colourOf = (series, look) => (series.colour === predprey.INK ? look.ink : series.colour);

  // From a value to the canvas's pixels.
  const projection = (u, panel, axis) => {
    const { min, max } = u.scales[axis];
    const { left, top, width, height } = u.bbox;
    const [origin, length] = axis === "x" ? [left, width] : [top + height, -height];
    const warp = panel.log === axis ? Math.log : (value) => value;
    const [zero, scale] = [warp(min), length / (warp(max) - warp(min))];
    // Canvases misdraw points that are very far off the chart.
    return (value) => predprey.clamp(origin + (warp(value) - zero) * scale, -1e5, 1e5);
  };

  // The time of each point, if it has one. Data on a time chart stay in view, behind the curves.
  predprey.timesOf = (panel, series, run) => {
    if (series.clock) return run.series[series.clock][0];
    const timed = panel.kind === "time" && !(series.kind in RADII) && series.kind !== "band";
    return timed ? run.series[series.name][0] : undefined;
  };

  // `look` has the text's colour (ink), the page's (ground), and the size of a letter in canvas pixels (em).
  predprey.drawSeries = (u, panel, series, run, time, look) => {
    const { ctx, bbox } = u;
    const [toX, toY] = [projection(u, panel, "x"), projection(u, panel, "y")];
    const [xs, ys] = run.series[series.name];
    const times = time < Infinity ? predprey.timesOf(panel, series, run) : undefined;
    const kept = Boolean(run.tag);
    const kind = kept && series.kind === "highlight" ? "line" : series.kind;
    const width = look.em * (kept ? 0.12 : 0.18);

    const spots = (indices, style) => {
      const radius = RADII[style] * look.em * 0.18;
      ctx.beginPath();
      let [lastX, lastY] = [];
      for (const i of indices) {
        const [x, y] = [toX(xs[i]), toY(ys[i])];
        if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.5) continue;
        [lastX, lastY] = [x, y];
        ctx.moveTo(x + radius, y);
        ctx.arc(x, y, radius, 0, 2 * Math.PI);
        if (style === "dots") {
          ctx.fill(); // one by one is faster than as one path that overlaps itself
          ctx.beginPath();
        }
      }
      ctx.setLineDash([]);
      ctx.lineWidth = look.em * 0.13;
      if (style === "rings") ctx.stroke();
      if (style === "rings" || style === "dots") return;
      ctx.strokeStyle = look.ground;
      ctx.fill();
      ctx.stroke();
    };

    const line = () => {
      ctx.beginPath();
      for (let i = 0; i < xs.length; i++) {
        if (Number.isNaN(ys[i])) {
          ctx.stroke();
          ctx.beginPath();
        } else if (!(times?.[i] > time)) ctx.lineTo(toX(xs[i]), toY(ys[i]));
      }
      ctx.stroke();
    };

    ctx.save();
    ctx.strokeStyle = ctx.fillStyle = kept && kind === "faint" ? "#888" : colourOf(series, look);
    ctx.globalAlpha = (ALPHAS[kind] ?? 1) * (kept ? 0.6 : 1);
    // One-pixel lines are far faster to draw.
    ctx.lineWidth =
      { faint: Math.max(1, 0.7 * uPlot.pxRatio), thin: Math.max(1, uPlot.pxRatio), highlight: 3.6 * width }[kind] ??
      width;
    ctx.lineJoin = "round";
    ctx.setLineDash((DASHES[kind] ?? []).map((length) => length * width));
    if (kind === "band") ctx.fillRect(toX(xs[0]), bbox.top, toX(xs[1]) - toX(xs[0]), bbox.height);
    else if (!(kind in RADII)) line();
    else if (kind !== "head")
      spots(
        predprey.range(xs.length).filter((i) => !(times?.[i] > time)),
        kind,
      );
    if (times && !kept && !["faint", "thin", "highlight", "dots"].includes(kind)) {
      spots([times.findLastIndex((then) => then <= time)], "head");
    }
    ctx.restore();
  };

  // Each kept run has its tag at another place along the line, so that they do not pile up.
  predprey.drawTag = (u, panel, series, run, time, look) => {
    const { ctx, bbox } = u;
    const [toX, toY] = [projection(u, panel, "x"), projection(u, panel, "y")];
    const [[xs, ys], times] = [run.series[series.name], predprey.timesOf(panel, series, run)];
    const inside = (i) =>
      toY(ys[i]) > bbox.top + look.em && toX(xs[i]) < bbox.left + bbox.width && !(times?.[i] > time);
    const shown = predprey.range(xs.length).filter(inside);
    const along = 0.25 + 0.13 * (run.tag.slice(1) - 1) + 0.06 * (panel.series.indexOf(series) % 2);
    const at = shown[Math.floor(shown.length * along)];
    const lift = series.kind in RADII ? (run.tag.slice(1) % 2 ? 0.6 : -1.3) : 0.25; // spots in a row take turns
    const place = [run.tag, toX(xs[at]), toY(ys[at]) - lift * look.em];
    Object.assign(ctx, {
      font: `bold ${look.em}px system-ui, sans-serif`,
      textAlign: "center",
      textBaseline: "alphabetic",
    });
    Object.assign(ctx, {
      strokeStyle: look.ground,
      fillStyle: colourOf(series, look),
      lineWidth: look.em / 4,
      lineJoin: "round",
    });
    ctx.strokeText(...place);
    ctx.fillText(...place);
  };
})();
