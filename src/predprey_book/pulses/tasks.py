"""The pulses lab's menu."""

from predprey.pulses import analysis
from predprey_book.lab import Task

TASKS = (
    Task(
        "pulses-plans",
        "Three plans",
        {},
        number="Experiment 1",
        question="Three managers remove fish at the same average rate: steadily, in a pulse every 13 time units or "
        "so, or in the same pulses at random times. Who is likeliest to clear the reef?",
        guesses=("Steady (continuous)", "Scheduled (cyclic)", "Random (stochastic)", "All alike"),
        text="One run is only one gamble, so compare the charts of one run and of 500. Then press **Run again**, and "
        "note where the stochastic run ends.",
        explanation="With pulses of this size, only random timing clears it. A long gap is wasted on the fish, which "
        "cannot grow past the reef's capacity. A short gap lets a second pulse land before they have recovered. Their "
        "good luck cannot be banked, and their bad luck is final.",
        seed=2,  # the lowest whose stochastic run ends as most do, both on the site and in Python
        why_seed="This run was chosen to end as most do.",
    ),
    Task(
        "pulses-scarce",
        "Hard to catch",
        {"removal": "proportion"},
        number="Experiment 2",
        question="Now let the catch shrink as the fish grow scarce, so that each pulse takes a fixed proportion. How "
        "often will random timing clear the reef now?",
        guesses=("More often", "As often", "Sometimes, but less", "Never"),
        text="Compare the three late means, which average the last 40 time units. Then switch back to **A fixed "
        "number**.",
        explanation="Never. A proportion always leaves some fish, and in this model any remnant can regrow. The three "
        "late means are almost equal too, so timing hardly matters. The paper expected shrinking catches to make "
        "eradication less likely; a fixed proportion is the extreme case.",
        main=("removal", "interval", "timing", "removal_rate"),
    ),
    Task(
        "pulses-schedule",
        "Clear the reef on schedule",
        {"timing": "cyclic"},
        number="Exercise 2.1",
        text="With cyclic timing, find the shortest interval between pulses, to one decimal place, that eradicates the "
        "population by time 100. Then halve the growth rate to about 0.21 and find it again.",
        main=("interval", "growth_rate"),
    ),
    Task(
        "pulses-fishery",
        "The other side of the table",
        {},
        number="Exercise 2.2",
        text="Now you manage a fishery, and want it to last. Boats arrive at random, and each takes H times the mean "
        "interval. Keeping H = 4.29, find the longest mean interval at which fewer than 5% of runs collapse. How many "
        "fish does one visit take then? What rule would you impose?",
        main=("interval",),
        chart="500 runs",
    ),
    Task("pulses-often", "Little and often", {"interval": analysis.FREQUENT}),
    Task("pulses-paper", "The paper's rates", {}),
)
