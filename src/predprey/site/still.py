"""A picture of a lab as it opens, for paper."""

from typing import Any

import numpy as np
from docutils import nodes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from predprey import studies
from predprey.common.lab import Lab, Outcome, Panel, Slider
from predprey.common.style import book_style, log_axis, panels
from predprey.site.blanks import picture

_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    **{kind: {"linestyle": kind} for kind in ("dashed", "dotted", "dashdot")},
    "faint": {"linewidth": 0.7, "alpha": 0.35},
    "thin": {"linewidth": 0.7},
    "highlight": {"linewidth": 6, "alpha": 0.3},
    "dots": {"linestyle": "", "marker": "."},
    "marker": {"linestyle": "", "marker": "o", "markeredgecolor": "white"},
    "extent": {"linestyle": ""},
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
    controls = "; ".join(
        f"{item.label}: {f'{item.default:g}' if isinstance(item, Slider) else item.options[item.default]}"
        for item in lab.all_controls()
        if item.name in lab.main
    )
    words = f" {lab.about} {outcome.sentence} Its main controls begin at these values. {controls}. To run it, open "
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
        ax.contourf(codes % 2, levels=[0.5, 1.5], colors="none", hatches=["////"], extent=extent)
        regions = [Patch(color=colours[index], label=panel.regions[index][1]) for index in np.unique(codes // 2)]
        regions.append(Patch(fill=False, hatch="////", label=panel.hatched))
    for item in sorted(panel.series, key=lambda item: not item.sets_range):
        if item.name in outcome.series and item.kind in _LOOKS:
            scaling = {"scalex": item.sets_range, "scaley": item.sets_range}
            ax.plot(*outcome.series[item.name], color=item.colour, label=item.label, **_LOOKS[item.kind], **scaling)
            if item.sets_range:
                ax.autoscale_view()
    if panel.log:
        log_axis(ax, panel.log)
    ax.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label, xlim=panel.x_range, ylim=panel.y_range)
    if handles := [*regions, *ax.get_legend_handles_labels()[0]]:
        ax.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=2, fontsize=8)
