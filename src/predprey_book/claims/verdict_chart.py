"""A study's headline claims against the choices that its source leaves open, in one picture."""

import textwrap
from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from predprey_book.claims.readings import Reading
from predprey_book.claims.scorecard import Claim, Scorecard
from predprey_book.figures.plot import Plot
from predprey_book.figures.style import GREY

_COLOURS = {"all agree": "#b5e6d2", "some do": "#fbf0b4", "none does": "#f0a070"}
# In inches. The chart is narrow, so that its letters can still be read on a phone.
_WIDTH, _LINE, _ROW = 4.6, 0.17, 0.25
_LETTERS = 9.5  # points


def verdict_chart(card: Scorecard, readings: Sequence[Reading], title: str = "") -> Plot:
    claims = [item for item in card if item.headline]
    tried = [trial.choice for item in claims for trial in item.readings]
    choices = [choice for choice in dict.fromkeys(["", *(item.choice for item in readings)]) if choice in tried]
    own = any(item.readings[0].name == "your reading" for item in card if item.readings)
    main = "nothing: your reading" if own else "nothing: our main reading"
    statements = [textwrap.wrap(item.statement, 58) for item in claims]
    top = sum(_LINE * len(lines) + 0.05 for lines in statements) + 0.45  # of the grid
    height = top + _ROW * len(choices) + 0.5

    fig = Figure(figsize=(_WIDTH, height))
    ax = fig.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0))
    ax.set_axis_off()
    down = 0.15
    for number, lines in enumerate(statements, 1):
        _write(ax, 0.05, down, str(number), weight="bold")
        for line in lines:
            _write(ax, 0.25, down, line)
            down += _LINE
        down += 0.05

    left = 0.15 + 0.065 * max(map(len, [main, *choices]))  # room for the longest row's name
    step = (_WIDTH - left) / max(len(claims), 1)
    _write(ax, 0.05, top - _ROW / 2, "What we varied", weight="bold")
    for column in range(len(claims)):
        _write(ax, left + (column + 0.5) * step, top - _ROW / 2, str(column + 1), weight="bold", ha="center")
    for row, choice in enumerate(choices):
        down = top + row * _ROW
        ax.axhline(down, color=GREY, linewidth=0.4)
        _write(ax, 0.05, down + _ROW / 2, choice or main, size=9)
        for column, item in enumerate(claims):
            _cell(ax, Rectangle((left + column * step, down), step, _ROW), item, choice)
    keys = [Patch(color=colour, label=words) for words, colour in _COLOURS.items()]
    fig.legend(handles=keys, loc="lower center", ncols=3, fontsize=_LETTERS)

    data = pd.DataFrame(
        {"claim": item.id, "headline": item.headline, "verdict": item.verdict, "firmness": item.firmness} | asdict(t)
        for item in card
        for t in (*item.readings, *item.combinations)
        if item.rule
    )
    hinges = [f"claim {n} turns on {', '.join(item.depends_on)}" for n, item in enumerate(claims, 1) if item.depends_on]
    counted = "combinations too" if any(item.combinations for item in claims) else "each by itself"
    return Plot(
        fig,
        data.rename(columns={"name": "reading"}),
        f"{title}{': which' if title else 'Which'} choices matter? Each column is a headline claim, and each row is "
        "one thing that we varied by itself. “2/3” means that two of our three other options agree with the source. A "
        "blank means that the choice does not bear on the claim, and a dash that it left nothing to measure. The data "
        "file has every claim under every reading.",
        f"A grid of {len(claims)} headline claims against {len(choices) - 1} choices. Counting {counted}, "
        f"{'; '.join(hinges) or 'no choice changes a verdict'}.",
    )


def _write(ax: Axes, x: float, y: float, words: str, size: float = _LETTERS, **look: str) -> None:
    ax.text(x, y, words, {"size": size, "va": "center", "parse_math": False, **look})


def _cell(ax: Axes, box: Rectangle, item: Claim, choice: str) -> None:
    trials = [trial.agrees for trial in item.readings if trial.choice == choice]
    agree, measured = trials.count(True), len(trials) - trials.count(None)
    if measured:
        box.set_facecolor(_COLOURS["all agree" if agree == measured else "some do" if agree else "none does"])
        ax.add_patch(box)
    words = "–" if not measured else f"{agree}/{measured}" if choice else "✓" if agree else "✗"
    if trials:
        x, y = box.get_center()
        _write(ax, x, y, words, size=9, ha="center")
