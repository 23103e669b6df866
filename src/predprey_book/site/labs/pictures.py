"""A picture of a lab, for paper or for a slide."""

from typing import Any

import numpy as np
from docutils import nodes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from predprey_book import studies
from predprey_book.figures.style import book_style, hatching, log_axis, panels
from predprey_book.lab import Lab, Outcome, Panel, Slider, Task
from predprey_book.site.images import as_png, picture

_OTHER_LUCK = "The lab on the website has other luck, so it shows another run."
_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    **{kind: {"linestyle": kind} for kind in ("dashed", "dotted", "dashdot")},
    "faint": {"linewidth": 0.7, "alpha": 0.6},
    "thin": {"linewidth": 0.7},
    "highlight": {"linewidth": 6, "alpha": 0.3},
    "dots": {"linestyle": "", "marker": "."},
    "marker": {"linestyle": "", "marker": "o", "markeredgecolor": "white"},
}


def in_free_play(study: str) -> nodes.container:
    """A lab at its defaults, with a caption that says where to run it."""
    lab = studies.load(study, "lab").LAB
    outcome = lab.outcome()
    with book_style():
        image = picture(_charts(lab, {}, outcome), lab.about)
    controls = ". ".join(
        f"{item.label}: {f'{item.default:g}' if isinstance(item, Slider) else item.options[item.default]}"
        for item in lab.all_controls()
        if item.name in lab.main
    )
    luck = "" if lab.seed is None else f"{_OTHER_LUCK} "
    words = f" {lab.about} {outcome.sentence} {controls}. {luck}To run it, open "
    caption = nodes.paragraph("", "", nodes.strong(text=f"{lab.title}, in free play."), nodes.Text(words))
    caption += [nodes.literal(text=f"labs/{study}.html"), nodes.Text(" on the book's website.")]
    return nodes.container("", image, caption)


def of_task(study: str, task: Task) -> tuple[bytes, str]:
    """A PNG of a task's run, and its alt text."""
    lab = studies.load(study, "lab").LAB
    outcome = lab.outcome(**task.start())
    with book_style():
        figure = _charts(lab, task.values, outcome)
        if lab.seed is not None:
            figure.supxlabel(f"{task.why_seed} {_OTHER_LUCK}".strip(), fontsize=9)
        titles = " and ".join(f"“{ax.get_title('left')}”" for ax in figure.axes)
        return as_png(figure), f"The lab's charts {titles}. {outcome.sentence}"


def _charts(lab: Lab, changes: dict[str, Any], outcome: Outcome) -> Any:
    shown = [p for p in lab.panels if p.kind != "scene" and any(item.name in outcome.series for item in p.series)][:2]
    figure, axes = panels(1, len(shown), height=3.6, squeeze=False)
    for ax, panel in zip(axes[0], shown, strict=True):
        _draw(ax, lab, panel, outcome, lab.defaults() | changes)
    return figure


def _draw(ax: Any, lab: Lab, panel: Panel, outcome: Outcome, settings: dict[str, Any]) -> None:
    regions = []
    if lab.survey and panel.x_range and panel.y_range and panel.kind == "map":
        codes = lab.survey(lab.checked(settings), panel, 150).reshape(150, 150)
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
