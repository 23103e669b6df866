"""The replication that the claims are declared on, and what several groups of them use."""

from functools import partial
from typing import Any

import pandas as pd

from predprey.classroom import analysis
from predprey.classroom.analysis import RABBIT_BOOM, SEED
from predprey.classroom.model import Parameters
from predprey_book.claims.evidence import Missing
from predprey_book.claims.readings import Setting
from predprey_book.claims.replication import Control, Replication
from predprey_book.classroom import measures
from predprey_book.classroom.measures import S
from predprey_book.classroom.readings import FOLLOWS, ORDER, RATES, READINGS, START, Choices

B, HUNTING, C, D = analysis.SWEEPS
OPENING, TABLE, CLOSING = "The paradox", "Parameter table", "Oscillation is not failure"
CHOSEN = "the article gives no default rates, so {?we chose them|they had to be chosen}"
UNCHANGED = (*RATES, START, ORDER)  # no rate is changed from the usual start, so it has nothing to follow
LARGER = "of two runs picked at random, one of each kind, the first is usually the larger, beyond sampling error"
DOUBLED = "{?|; doubling takes a chance at most half way to 1}"
RECORD = "{record?|; the counts are not the true ones, but {record}}"
PAIRED = "After the first results we compared pairs of runs, since medians of small counts changed with the seed."

SHUFFLED = Control("each run's generations shuffled", {"record": "shuffled"})
BACKWARDS = Control("time run backwards, so that the predators come first", {"record": "backwards"})
DRIFTING = {B: 0.98, HUNTING: 0.3, C: 1, D: 0.4, "prey_init": 5, "pred_init": 13}

REPLICATION = Replication(
    "classroom",
    Setting(Parameters(), Choices(), SEED),
    READINGS,
    assumption=CHOSEN,
    title="Rabbits and foxes",
    authors="an unsigned teaching article",
)


def meadow(size: float, **rates: Any) -> dict[str, Any]:
    return dict(analysis.in_habitat(Parameters(**rates), size))


claim = partial(REPLICATION.claim, bears=(*UNCHANGED, FOLLOWS), assumption=CHOSEN)


def boom(s: S) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Experiment 3, and the usual meadow."""
    if s.p.prey_birth_rate >= RABBIT_BOOM[B]:
        raise Missing("the usual rabbits already breed as fast as those of experiment 3")
    return measures.fates(s, **RABBIT_BOOM), measures.fates(s)
