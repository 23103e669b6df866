"""A picture of a lab as it opens, for paper."""

from typing import Any

import numpy as np
from docutils import nodes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from predprey_book import studies
from predprey_book.figures.style import book_style, hatching, log_axis, panels
from predprey_book.lab import Lab, Outcome, Panel, Slider
from predprey_book.site.directives import picture

_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    **{kind: {"linestyle": kind} for kind in ("dashed", "dotted", "dashdot")},
    "faint": {"linewidth": 0.7, "alpha": 0.35},
    "thin": {"linewidth": 0.7},
    "highlight": {"linewidth": 6, "alpha": 0.3},
    "dots": {"linestyle": "", "marker": "."},
    "marker": {"linestyle": "", "marker": "o", "markeredgecolor": "white"},
}


def still(study: str) -> nodes.container:
    lab = studies.load(study, "lab").LAB
    outcome = lab.outcome()
    shown = [p for p in lab.panels if p.kind != "scene" and any(item.name in outcome.series for item in p.series)][:2]
    with book_style():
        figure, axes = panels(1, len(shown), height=3.6, squeeze=False)
        for ax, panel in zip(axes[0], shown, strict=True):
            _draw(ax, lab, panel, outcome)
        image = picture(figure, lab.about)
    controls = ". ".join(
        f"{item.label}: {f'{item.default:g}' if isinstance(item, Slider) else item.options[item.default]}"
        for item in lab.all_controls()
        if item.name in lab.main
    )
    words = f" {lab.about} {outcome.sentence} {controls}. To run it, open "
    caption = nodes.paragraph("", "", nodes.strong(text=f"{lab.title}, as it opens."), nodes.Text(words))
    caption += [nodes.literal(text=f"labs/{study}.html"), nodes.Text(" on the book's website.")]
    return nodes.container("", image, caption)


def _draw(ax: Any, lab: Lab, panel: Panel, outcome: Outcome) -> None:
    regions = []
    if lab.survey and panel.x_range and panel.y_range and panel.kind == "map":
        codes = lab.survey(lab.checked(lab.defaults()), panel, 150).reshape(150, 150)
        colours, extent = [colour for colour, _ in panel.regions], (*panel.x_range, *panel.y_range)
        look = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5, "interpolation": "nearest"}
        ax.imshow(codes // 2, extent=extent, origin="lower", aspect="auto", **look)
        with hatching():
            ax.contourf(codes % 2, levels=[0.5, 1.5], colors="none", hatches=["////"], extent=extent)
        regions = [Patch(color=colours[index], label=panel.regions[index][1]) for index in np.unique(codes // 2)]
        regions.append(Patch(fill=False, hatch="////", label=panel.hatched))
    drawn = [item for item in panel.series if item.name in outcome.series]
    for item in (item for item in drawn if item.kind in _LOOKS):
        ax.plot(*outcome.series[item.name], color=item.colour, label=item.label, **_LOOKS[item.kind])
    if panel.log:
        log_axis(ax, panel.log)
    xs, ys = (np.concatenate([outcome.series[item.name][i] for item in drawn if item.sets_range]) for i in (0, 1))
    ax.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
    ax.set(xlim=panel.x_range or _reach(xs), ylim=panel.y_range or _reach(ys))
    if handles := [*regions, *ax.get_legend_handles_labels()[0]]:
        ax.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=2, fontsize=8)


def _reach(values: np.ndarray) -> tuple[float, float]:
    return min(np.nanmin(values), 0), 1.04 * np.nanmax(values)
