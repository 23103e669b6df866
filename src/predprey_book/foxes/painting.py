"""How a mode map is drawn: one set of colours, hatching, labels and one legend."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import scipy
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from predprey.common.parameters import about
from predprey.foxes import analysis
from predprey.foxes.analysis import KINDS
from predprey.foxes.classify import INFEASIBLE, ModeMap
from predprey.foxes.model import Parameters
from predprey_book.figures.style import GREY, HATCH_COLOUR, INK, hatching

MODES = {  # after Paul Tol's muted set, and spread in lightness as well as in hue
    "1": ("#c4e2f3", "steady"),
    "2": ("#55b3a4", "2-year cycle"),
    "3": ("#e2879a", "3-year cycle"),
    "4": ("#1b7a46", "4-year cycle"),
    "6": ("#8c2a5b", "6-year cycle"),
    "n": ("#8f7fd1", "other cycle"),
    "Q": ("#f3d465", "quasiperiodic"),
    "C": ("#262547", "chaotic"),
    "IV": ("#e6e6e6", "infeasible"),
    "E": ("#ffffff", "both extinct"),
    "?": ("#7a6a53", "unresolved"),
}
Points = Sequence[tuple[float, float]]
HATCH, DOTS = "///", "..."
OVEREATEN = ("#ff5a00", "more eaten than exist")
_DARK = ("4", "6", "C", "?")
_AXES = {
    "predator_fecundity": "Fox fecundity",
    "young_fecundity": "Rodent fecundity",
    "adult_fecundity": "Adult rodent fecundity",
    "prey_harvest": "Rodent harvest",
    "predator_survival": "Fox survival",
    "initial_prey_young": "Starting young",
    "initial_prey_adult": "Starting adults",
}


def axis_label(name: str) -> str:
    return f"{_AXES[name]} {about(Parameters, name).symbol}"


def paint(ax: Axes, grid: ModeMap, *, labels: bool = True, had_foxes: bool = True, avoid: Points = ()) -> pd.DataFrame:
    """Draw a map, and return its numbers: the modes' strips, then any where foxes eat more young than exist.

    Foxes are marked as gone only if the runs began with some. Labels keep clear of the (x, y) points in `avoid`.
    """
    kinds, cells = analysis.kinds(grid.mode), len(grid.mode)
    colours = ListedColormap([MODES[kind][0] for kind in KINDS])
    extent = (*grid.x[1:], *grid.y[1:])
    ax.imshow(colours(kinds, bytes=True), extent=extent, origin="lower", aspect="auto", interpolation="none")
    foxless, eaten = grid.foxless & had_foxes, analysis.overeaten_in(grid)
    for area, hatch, ink, edge in ((foxless, HATCH, HATCH_COLOUR, INK), (eaten, DOTS, "white", OVEREATEN[0])):
        if area.any():  # the edge shows an area that is too small for its pattern
            spots = (np.linspace(*axis[1:], cells) for axis in (grid.x, grid.y))
            with hatching(ink):
                ax.contourf(*spots, area, [0.5, 1.5], colors="none", hatches=[hatch])
            ax.contour(grid.x.centres(cells), grid.y.centres(cells), area, [0.5], colors=edge, linewidths=0.4)
    if labels:
        _label_regions(ax, grid, kinds, foxless, avoid)
    ax.set(xlabel=axis_label(grid.x.name), ylabel=axis_label(grid.y.name), xlim=extent[:2], ylim=extent[2:])
    ax.spines[:].set_visible(True)
    # They have columns of their own, so that a sum over the modes' strips counts no cell twice.
    dotted = mark_overeaten(ax, grid._replace(mode=np.ones_like(grid.mode)), eaten).drop(columns="mode")
    dotted = dotted.rename(columns={"x_from": "overeaten_from", "x_to": "overeaten_to"})
    return pd.concat([analysis.strips(grid), dotted], ignore_index=True)


def pin(ax: Axes, x: float, y: float, name: str) -> None:
    """Mark a point on a map, and name it."""
    ax.plot(x, y, "o", color=INK, markeredgecolor="white", markersize=5)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6}
    ax.annotate(name, (x, y), (6, 3), textcoords="offset points", bbox=box, fontsize=9)


def mark_overeaten(ax: Axes, grid: ModeMap, overeaten: np.ndarray) -> pd.DataFrame:
    """The strips of those cells of a map, which `paint` has dotted. `overeaten` may be coarser than the map."""
    cells = len(grid.mode)
    nearest = ((np.arange(cells) + 0.5) * len(overeaten) / cells).astype(int)
    marked = overeaten[np.ix_(nearest, nearest)] & (grid.mode > INFEASIBLE)
    table = analysis.strips(grid._replace(mode=np.where(marked, grid.mode, INFEASIBLE)))
    return table[table["mode"] != "IV"]


def _label_regions(ax: Axes, grid: ModeMap, kinds: np.ndarray, foxless: np.ndarray, avoid: Points) -> None:
    """Name each kind of region at its roomiest spot, if it has room."""
    stride = max(1, len(kinds) // 100)
    codes = (2 * kinds + foxless)[::stride, ::stride]
    taken: list[np.ndarray] = []
    rows, columns = np.indices(codes.shape) / len(codes)
    crowded = np.maximum(abs(rows - 0.5), abs(columns - 0.5)) > 0.465
    for x, y in avoid:
        across, up = np.interp(x, grid.x[1:], (0, 1)), np.interp(y, grid.y[1:], (0, 1))
        crowded |= np.hypot(rows - up, columns - across) < 0.08
    for code in np.unique(codes):
        room = scipy.ndimage.distance_transform_edt(np.pad(codes == code, 1))[1:-1, 1:-1] / len(codes)
        if room.max() < 0.015:
            continue
        for place in taken:
            room[np.hypot(rows - place[0], columns - place[1]) < 0.11] = 0
        room[crowded] = 0
        if room.max() < 0.015:
            continue
        best = np.argwhere(room == room.max())
        place = (best[len(best) // 2] + 0.5) / len(codes)
        taken.append(place)
        kind = KINDS[code // 2]
        halo = withStroke(linewidth=2.5, foreground=MODES[kind][0])
        look: dict[str, Any] = {
            "color": "white" if kind in _DARK else INK,
            "weight": "bold",
            "ha": "center",
            "va": "center",
        }
        ax.text(place[1], place[0], kind + "₀" * (code % 2), transform=ax.transAxes, path_effects=[halo], **look)


def legend(figure: Figure, data: pd.DataFrame, *, dots: bool = False) -> None:
    """A key to the modes in a figure's table, and to no others."""
    fates = data[["mode", "foxes"]].dropna().drop_duplicates()
    shown = {mode if mode in MODES else "n" for mode in fates["mode"]}
    entries = [(fill, "", f"{kind}: {words}") for kind, (fill, words) in MODES.items() if kind in shown]
    if ((fates.foxes == 0) & ~fates["mode"].isin(("IV", "E"))).any():
        entries.append(("white", HATCH, "small 0: foxes gone"))
    patches = [
        Patch(facecolor=fill, edgecolor=GREY, lw=0.5, hatch=hatch, label=words) for fill, hatch, words in entries
    ]
    if dots or ("overeaten_from" in data and data.overeaten_from.notna().any()):
        with hatching("white"):
            patches.append(Patch(facecolor=GREY, lw=0, hatch=DOTS, label="dots, orange edge: foxes overeat"))
    figure.legend(handles=patches, loc="outside lower center", ncols=4, fontsize=8.5, labelspacing=0.3)
