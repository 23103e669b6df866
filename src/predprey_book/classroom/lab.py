"""The classroom lab: the article's sliders, and real lynx and hares to match. Its twin is lab.js."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from predprey.classroom import analysis, model, pelts
from predprey.classroom.model import Parameters, simulate
from predprey_book.classroom.tasks import TASKS
from predprey_book.figures.style import GREEN, INK, PREDATOR, PREY
from predprey_book.lab import Choice, Lab, Outcome, Panel, Series, Slider, control, overlaid
from predprey_book.lab.widget import LabWidget

MANY = 30
FIRST_YEAR, LAST_YEAR = pelts.PELTS.index[[0, -1]].tolist()
HOPELESS = 100  # a larger miss is not worth stating


def story(path: np.ndarray, steps: int) -> str:
    """Who died out in one run, and when."""
    species = zip(("rabbits", "foxes"), (path == 0).T, strict=True)
    ends = sorted(((int(np.argmax(gone)), name) for name, gone in species if gone.any()), key=lambda end: end[0])
    told = [f"The {name} died out in generation {time}." if time else f"There were no {name}." for time, name in ends]
    if len(path) <= steps:
        told.append(f"Numbers ran away past a billion in generation {len(path)}, so the run stops there.")
    return " ".join(told) or f"Both species last to generation {steps}."


def tally(paths: list[np.ndarray], steps: int) -> str:
    """Who died out first, over many runs."""
    firsts = [np.argwhere(path == 0)[0] for path in paths if (path == 0).any()]  # (generation, species)
    lasting = sum(len(path) > steps and path[-1].all() for path in paths)
    rabbits = sum(species == 0 for _, species in firsts)
    told = f"Of {len(paths)} runs, {lasting} kept both species to the end."
    if firsts:
        middle = sorted(time for time, _ in firsts)[len(firsts) // 2]
        told += f" Rabbits went first in {rabbits} and foxes in {len(firsts) - rabbits}, around generation {middle}."
    runaways = sum(len(path) <= steps for path in paths)
    return told + (f" Numbers ran away in {runaways}." if runaways else "")


def _last_counts(paths: list[np.ndarray]) -> str:
    rabbits, foxes = np.sort([path[-1] for path in paths], axis=0)[len(paths) // 2]
    counts = f"{rabbits:,.0f} rabbit{'s' * int(rabbits != 1)} and {foxes:,.0f} fox{'es' * int(foxes != 1)}"
    return f"{'The medians are' if len(paths) > 1 else 'It ends with'} {counts}."


@cache
def _misses_to_beat() -> str:
    flat, best = pelts.constant().miss(), pelts.fit(pelts.MONTHLY).miss()
    return f"A flat line has {flat:.2f}, the computer's best fit {best:.2f}, and 1 is perfect."


def _match(p: Parameters) -> Outcome:
    """The game without luck beside the pelts, as the chapter fits it: a month a generation, in thousands."""
    path, counts = model.mean_field(p, (pelts.YEARS - 1) * pelts.MONTHLY), pelts.PELTS.to_numpy()
    times, years = FIRST_YEAR + np.arange(len(path)) / pelts.MONTHLY, pelts.PELTS.index
    yearly = path[:: pelts.MONTHLY]
    with np.errstate(all="ignore"):
        miss = pelts.miss(counts, yearly) if len(yearly) == len(counts) else np.inf
    series = {
        "real_hares": (years, counts[:, 0]),
        "real_lynx": (years, counts[:, 1]),
        "real_path": (counts[:, 0], counts[:, 1]),
        "hares": (times, path[:, 0]),
        "lynx": (times, path[:, 1]),
        "match_path": (path[:, 0], path[:, 1]),
    }
    columns = {"year": years, "hare_pelts": counts[:, 0], "lynx_pelts": counts[:, 1]}
    table = pd.DataFrame(columns)[: len(yearly)].assign(prey=yearly[:, 0], predators=yearly[:, 1])
    score = f"{miss:.2f}" if miss < HOPELESS else f"over {HOPELESS}"
    final = f"Your curves end at {yearly[-1, 0]:,.1f} thousand hares and {yearly[-1, 1]:,.1f} thousand lynx."
    idle = ("generations", "runs", "overlay", "seed_mode", "seed")
    return Outcome(series, f"Your miss is {score}. {_misses_to_beat()}", table, final, (FIRST_YEAR, LAST_YEAR), idle)


def _run(p: Parameters, settings: dict[str, Any], rng: np.random.Generator) -> Outcome:
    if settings["pelts"] == "shown":
        return _match(p)
    steps, many = settings["generations"], settings["runs"] == "many"
    runs = simulate.runs(p, steps, MANY if many else 1, rng)
    paths = [states[: last + 1] for states, last in zip(*runs, strict=True)]
    times, rabbits, foxes = np.arange(steps + 1), runs.states[:, :, 0], runs.states[:, :, 1]
    # The axes fit a typical run's cycles. Rabbits that have lost their foxes run off the top.
    peaks = np.sort([path[path[:, 1] > 0].max(axis=0) if path[0, 1] else path.max(axis=0) for path in paths], axis=0)
    reach = peaks[3 * len(paths) // 4]
    kind = "many_" if many or settings["overlay"] == "bold" else ""  # which are drawn faintly
    series = {
        f"{kind}rabbits": overlaid(times, rabbits),
        f"{kind}foxes": overlaid(times, foxes),
        f"{kind}path": overlaid(rabbits, foxes),
        "meadow_rabbits": (times[: len(paths[0])], paths[0][:, 0]),
        "meadow_foxes": (times[: len(paths[0])], paths[0][:, 1]),
        "start": ([p.prey_init], [p.pred_init]),
    }
    if settings["overlay"] != "hidden":
        average = model.mean_field(p, steps)
        reach = np.clip(average.max(axis=0), reach, 3 * reach)  # within reason, since its loops keep growing
        series |= {
            "mean_rabbits": (times[: len(average)], average[:, 0]),
            "mean_foxes": (times[: len(average)], average[:, 1]),
            "mean_path": (average[:, 0], average[:, 1]),
        }
    sentence = tally(paths, steps) if many else story(paths[0], steps)
    if settings["overlay"] != "hidden":  # or it could be taken to tell of the curves without luck
        sentence = f"In the game with luck, {sentence[0].lower()}{sentence[1:]}"
    series |= {"time_extent": ([steps], [reach.max()]), "phase_extent": ([reach[0]], [reach[1]])}
    return Outcome(series, sentence, simulate.tidy(runs), _last_counts(paths), (0, steps))


LAB = Lab(
    study="classroom",
    title="Rabbits and foxes lab",
    about="In each generation, chance decides which rabbits breed, which are caught, which kills feed a cub and "
    "which foxes die. The Task menu has experiments and exercises.",
    source="a teaching article for A-Level biology. The Hudson's Bay Company's pelt counts come from Bob Carpenter's "
    "case study for Stan",
    parameters=Parameters,
    controls=(
        *(control(Parameters, name) for name in Parameters.model_fields if name != "update"),
        Slider("generations", "Generations", 10, 300, 10, model.GENERATIONS),
        control(Parameters, "update", simultaneous="All at once", sequential="One after another"),
        Choice("runs", "Runs", {"one": "One", "many": f"{MANY} together"}, "one"),
        Choice("overlay", "Curves without luck", {"hidden": "Hidden", "shown": "Shown", "bold": "In front"}, "hidden"),
        Choice("pelts", "Real lynx and hares", {"hidden": "Hidden", "shown": "Shown"}, "hidden"),
    ),
    main=("prey_birth_rate", "predation_rate", "pred_birth_rate", "pred_death_rate", "prey_init", "pred_init"),
    tasks=TASKS,
    panels=(
        Panel(
            "time",
            "Over time",
            "Over time",
            "Generation",
            "Animals",
            (
                Series("time_extent", "", INK, "extent"),
                Series("many_rabbits", "rabbits", PREY, "faint", sets_range=False),
                Series("many_foxes", "foxes", PREDATOR, "faint", sets_range=False),
                Series("rabbits", "rabbits", PREY, sets_range=False),
                Series("foxes", "foxes", PREDATOR, "dashed", sets_range=False),
                Series("mean_rabbits", "rabbits without luck", PREY, "dotted", sets_range=False),
                Series("mean_foxes", "foxes without luck", PREDATOR, "dashdot", sets_range=False),
            ),
        ),
        Panel(
            "scene",
            "Meadow",
            "The meadow",
            "Generation",
            "",
            (Series("meadow_rabbits", "rabbits", PREY), Series("meadow_foxes", "foxes", PREDATOR)),
            ignores=("overlay", "runs"),
        ),
        Panel(
            "points",
            "Phase portrait",
            "Foxes against rabbits",
            "Rabbits",
            "Foxes",
            (
                Series("phase_extent", "", INK, "extent"),
                Series("many_path", "with luck", GREEN, "faint", sets_range=False, clock="many_rabbits"),
                Series("path", "this run", GREEN, sets_range=False, clock="rabbits"),
                Series("mean_path", "without luck", INK, "dotted", sets_range=False, clock="mean_rabbits"),
                Series("start", "start", INK, "marker", keeps=False),
            ),
        ),
        Panel(
            "time",
            "Over time",
            "Over time",
            "Year",
            "Thousands",
            (
                Series("real_hares", "hare pelts", PREY, "dots", keeps=False),
                Series("real_lynx", "lynx pelts", PREDATOR, "rings", keeps=False),
                Series("hares", "your hares", PREY),
                Series("lynx", "your lynx", PREDATOR, "dashed"),
            ),
            x_range=(FIRST_YEAR - 0.3, LAST_YEAR + 0.3),
            y_range=(0, 110),
        ),
        Panel(
            "points",
            "Phase portrait",
            "Lynx against hares",
            "Hares (thousands)",
            "Lynx (thousands)",
            (
                Series("real_path", "pelts", INK, "dots", keeps=False, clock="real_hares"),
                Series("match_path", "your model", GREEN, clock="hares"),
            ),
            x_range=(0, 110),
            y_range=(0, 80),
        ),
    ),
    run=_run,
    seed=analysis.SEED,
    constants=lambda: {
        "many": MANY,
        "ceiling": model.CEILING,
        "counts": pelts.PELTS.reset_index().to_dict("list"),
        "per_year": pelts.MONTHLY,
        "hopeless": HOPELESS,
        "to_beat": _misses_to_beat(),
    },
)


def show() -> LabWidget:
    """The lab, for the last line of a notebook cell."""
    return LabWidget(LAB)
