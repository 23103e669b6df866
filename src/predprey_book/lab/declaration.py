"""A lab's controls, tasks and charts. The frame's scripts read the same declaration as JSON."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from predprey.common.parameters import about
from predprey.common.validation import Checked

if TYPE_CHECKING:  # Sphinx loads this file, and would wait for pandas
    import pandas as pd

MAX_SEED = 999_999


@dataclass(frozen=True)
class Slider:
    name: str
    label: str
    low: float
    high: float
    step: float
    default: float


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    options: dict[str, str]  # value: what the reader sees
    default: str


SEED_MODE = Choice("seed_mode", "Luck on “Run again”", {"random": "Random seed", "fixed": "Fixed seed"}, "random")


def control(parameters: type[Checked], name: str, **options: str) -> Slider | Choice:
    """The control for a model parameter, from its declaration. `options` words a choice's values."""
    declared, details = parameters.model_fields[name], about(parameters, name)
    meaning = str(declared.description)
    label = meaning[0].upper() + meaning[1:] + (f" ({details.symbol})" if details.symbol else "")
    if details.slider is None:
        return Choice(name, label, options, declared.default)
    return Slider(name, label, *details.slider, declared.default)


@dataclass(frozen=True)
class Task:
    """An experiment if it has a question, an exercise if it has only a text, and otherwise a ready-made setting."""

    id: str  # links hold it, and a chapter's exercise or paragraph with this label gets a button
    title: str
    values: dict[str, float | str]  # laid over the defaults
    number: str = ""  # such as "Exercise 1.2"
    text: str = ""  # what to do; **bold** is its only markup
    question: str = ""
    guesses: tuple[str, ...] = ()
    explanation: str = ""
    main: tuple[str, ...] = ()  # in place of the lab's main controls
    ranges: dict[str, tuple[float, float, float]] = field(default_factory=dict)  # finer sliders: low, high, step
    chart: str = ""  # the tab to open, where only one chart fits
    # Luck that was chosen, and the rule in a few words. It is not in `values`, which fill in a link's missing settings.
    seed: int | None = None
    why_seed: str = ""

    def start(self) -> dict[str, Any]:
        """What choosing it lays over the defaults."""
        return self.values | ({} if self.seed is None else {"seed": self.seed})


@dataclass(frozen=True)
class Series:
    name: str
    label: str  # empty keeps it out of the legend and the readings
    colour: str
    # "faint" and "thin" are for many overlaid runs, "band" fills between its first two x, "head" is only the point
    # that the clock has reached, and "extent" draws nothing but makes the axes reach its points.
    kind: Literal[
        "line", "dashed", "dotted", "dashdot", "faint", "thin", "highlight",
        "dots", "rings", "marker", "head", "band", "extent",
    ] = "line"  # fmt: skip
    sets_range: bool = True
    keeps: bool = True  # whether a kept run still shows it
    clock: str = ""  # where x is not time, the series whose x gives each point's time


@dataclass(frozen=True)
class Panel:
    """It is shown whenever a run has one of its series."""

    kind: Literal["time", "curve", "points", "map", "scene"]  # a scene is drawn by the study's own script
    tab: str
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log: Literal["", "x", "y"] = ""
    x_range: tuple[float, float] | None = None  # by default, from zero, or anything lower, to the largest value
    y_range: tuple[float, float] | None = None
    zooms: bool = False  # fit the axes closely round the data instead
    ignores: tuple[str, ...] = ()  # the controls that change nothing here, and so bring up another chart
    # The rest are for a map. A cell's code is twice its region's index, plus one if it is hatched.
    picks: tuple[str, str] | None = None  # the sliders that are its axes
    regions: tuple[tuple[str, str], ...] = ()  # colour, words
    hatched: str = ""
    shares: bool = False  # whether the legend gives each region's share


class Outcome(NamedTuple):
    series: dict[str, tuple[Any, Any]]  # name: (x, y), with NaN where a line breaks
    sentence: str
    table: "pd.DataFrame"  # the CSV's first columns
    final: str  # the run's last numbers, in words
    span: tuple[int, int]  # its first and last time
    idle: tuple[str, ...] = ()  # the controls that play no part in it
    summary: tuple[tuple[str, ...], ...] = ()  # a small table, headings first, to show in place of the words


@dataclass(frozen=True)
class Lab:
    study: str
    title: str
    about: str  # enough to use it without the chapter
    source: str
    parameters: type[Checked]
    controls: tuple[Slider | Choice, ...]
    main: tuple[str, ...]  # the other controls are folded away
    tasks: tuple[Task, ...]
    panels: tuple[Panel, ...]
    run: Callable[[Any, dict[str, Any], np.random.Generator], Outcome]  # (parameters, all settings, rng)
    survey: Callable[[Any, Panel, int], np.ndarray] | None = None  # (parameters, a map, cells a side): its codes
    seed: int | None = 1  # None if the model has no chance in it
    constants: Callable[[], dict[str, Any]] = field(default=dict)  # whatever else the twin needs

    def all_controls(self) -> tuple[Slider | Choice, ...]:
        luck = () if self.seed is None else (SEED_MODE, Slider("seed", "Seed", 0, MAX_SEED, 1, self.seed))
        return (*self.controls, *luck)

    def defaults(self) -> dict[str, Any]:
        return {item.name: item.default for item in self.all_controls()}

    def checked(self, settings: dict[str, Any]) -> Any:
        """The model's own parameters among these settings."""
        return self.parameters(**{k: v for k, v in settings.items() if k in self.parameters.model_fields})

    def outcome(self, **changes: Any) -> Outcome:
        """Run the Python model with some controls moved."""
        settings = self.defaults() | changes
        return self.run(self.checked(settings), settings, np.random.default_rng(settings.get("seed")))

    def opening(self) -> str:
        """The task that it opens on: an experiment, if free play would show that one's result unasked."""
        return next((task.id for task in self.tasks if task.question and not task.values), "")

    def as_json(self) -> dict[str, Any]:
        parts: dict[str, Any] = {"controls": self.all_controls(), "tasks": self.tasks, "panels": self.panels}
        return {
            **{name: getattr(self, name) for name in ("study", "title", "about", "source", "main")},
            **{name: [asdict(item) for item in items] for name, items in parts.items()},
            "opening": self.opening(),
            "constants": dict(self.parameters()) | self.constants(),
        }


def overlaid(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Many runs, one to a row of `y`, as a single line that breaks between them."""
    gap = np.full((len(y), 1), np.nan)
    return np.hstack([np.broadcast_to(x, y.shape), gap]).ravel(), np.hstack([y, gap]).ravel()


def exact_percent(share: float) -> str:
    """A share of 200 or 500 runs needs no more than one decimal, so it is exact and shares add up."""
    return f"{round(100 * share, 1):g}%"
