"""The foxes lab's menu."""

from predprey.foxes.analysis import BASIN, DOMAINS, MANY_RODENTS, R1, SLOW_WAVE, W
from predprey.foxes.model import STARTS
from predprey_book.lab import Task

_START = tuple(axis.name for axis in BASIN)
_HARVESTS = ("prey_harvest", "predator_harvest")

TASKS = (
    Task(
        "foxes-starts",
        "Two starts",
        {**DOMAINS["A"], **MANY_RODENTS, "map": "basins"},
        number="Experiment 1",
        question="At point A (w = 0.9, r₁ = 26), a community that starts with few rodents loses its foxes. Change no "
        "rate, but start with many more rodents: 1.5 young and 1.5 adults. What becomes of the foxes?",
        guesses=("They die out later", "They last for good", "They die out sooner"),
        text="Press **Keep this run**. Then click the **Map** to try other starts, in both colours.",
        explanation="They last. The same rates allow two modes, and the start decides between them. From the hatched "
        "starts the rodents fall into a 3-year cycle, whose lean year leaves the foxes too hungry to replace "
        "themselves. Too many rodents can doom them too. The starts that lead to one mode are its basin of "
        "attraction.",
        main=_START,
        chart="Over time",
    ),
    Task(
        "foxes-basin",
        "The dangerous basin",
        {**DOMAINS["A"], "map": "basins"},
        number="Experiment 2",
        question="At point A (w = 0.9, r₁ = 26), many starts doom the foxes. If people harvest a few of the rodents, "
        "which are the foxes' food, will more starts doom them, or fewer?",
        guesses=("More", "The same", "Fewer"),
        text="Raise the share of rodents harvested slowly, and watch the hatched basin. Then put it back to 0, and "
        "harvest foxes instead.",
        explanation="Fewer. Harvest relieves the crowding that drives the rodents' 3-year cycle, so its basin "
        "shrinks, and then the cycle ceases to exist. Harvesting foxes hardly moves the boundary, and soon loses the "
        "foxes on both sides of it.",
        main=_HARVESTS,
        ranges=dict.fromkeys(_HARVESTS, (0, 0.15, 0.005)),
    ),
    Task(
        "foxes-heavy",
        "Heavy harvest",
        {**SLOW_WAVE},
        number="Experiment 3",
        question="Take slow-breeding rodents, with r₁ = 2.5, and foxes with w = 2. Harvesting 60% of the rodents each "
        "year turns their 2-year cycle into a steady state. What will 70% do?",
        guesses=("Keep it steady", "Set off waves", "Wipe out both species"),
        text="Set the share of rodents harvested to 0, 0.6 and 0.7 in turn. Watch the run, and the bottom of the map.",
        explanation="It sets off slow waves. Rodents are now so scarce that food, not crowding, limits the foxes. The "
        "result is the classic predator–prey cycle, with foxes lagging behind. More harvest does not always mean "
        "more calm.",
        main=("prey_harvest", W.name, R1.name),
        chart="Over time",
    ),
    Task(
        "foxes-walk",
        "Walk across the map",
        {W.name: 0.5},
        number="Exercise 4.1",
        text="Keep r₁ = 10. Raise w from 0.5 to 4, and write down each mode that you meet and roughly where it "
        "begins. For each, describe the dots in the chart of foxes against rodents.",
        main=(W.name, R1.name),
        chart="Phase portrait",
    ),
    Task(
        "foxes-save",
        "Save the foxes",
        {**DOMAINS["A"]},
        number="Exercise 4.2",
        text="At point A (w = 0.9, r₁ = 26), with few rodents, the foxes die out. Find three different ways to save "
        "them, each by moving only one slider. Does starting with more foxes help?",
        main=(W.name, R1.name, *_HARVESTS, *STARTS),
    ),
    Task("foxes-a-few", "A, few rodents", {**DOMAINS["A"]}),
    Task("foxes-a-many", "A, many rodents", {**DOMAINS["A"], **MANY_RODENTS}),
    Task("foxes-b-few", "B, few rodents", {**DOMAINS["B"]}),
    Task("foxes-b-many", "B, many rodents", {**DOMAINS["B"], **MANY_RODENTS}),
    Task("foxes-chaos", "Chaos", {W.name: 3.2}),
    Task("foxes-scarce", "Scarce rodents", {**SLOW_WAVE}),
)
