"""What the claims measure under a reading, and how they compare two kinds of run."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy

from predprey.classroom import analysis, model
from predprey.classroom.model import GENERATIONS, Parameters, simulate
from predprey_book.claims.cache import cached, grown
from predprey_book.claims.evidence import ALL, CLOSE, Estimate, Missing, above, beyond, mean, needs_survivors, quantile
from predprey_book.claims.readings import Setting
from predprey_book.claims.replication import Finding
from predprey_book.classroom.readings import Choices
from predprey_book.draft import sized

S = Setting[Parameters, Choices]
HUNTING = "predation_rate"
REPLICATES = sized(analysis.REPLICATES, quick=400)


def _states(start: int, stop: int, p: Parameters, seed: int) -> np.ndarray:
    blocks = simulate.blocks(p, GENERATIONS, stop, seed, final=False, first=start)
    return np.concatenate([block.states for block in blocks])


def usual_runs(s: S) -> np.ndarray:
    """The unchanged meadow, as `[run, time, species]`. Of the others, only the `fates` are worth keeping."""
    return grown(_states, s.size(REPLICATES), s.p, s.seed)


def _fates(start: int, stop: int, p: Parameters, seed: int) -> np.ndarray:
    return analysis.fates_of(_states(start, stop, p, seed)).to_records(index=False)


def fates(s: S, **changes: Any) -> pd.DataFrame:
    case = s.p.replace(**changes)
    if s.choices.start_follows == "balance" and not {"prey_init", "pred_init"} & changes.keys():
        case = analysis.keeping_place(s.p, case)
    if case == s.p:
        return _usual_fates(s)
    return pd.DataFrame(grown(_fates, s.size(REPLICATES), case, s.seed))


@cached
def _usual_fates(s: S) -> pd.DataFrame:
    return analysis.fates_of(usual_runs(s))


def _late(start: int, stop: int, p: Parameters, seed: int, first: int, last: int) -> np.ndarray:
    ends = (block.states[:, first:] for block in simulate.blocks(p, last, stop, seed, final=False, first=start))
    return np.concatenate([np.where((end[:, -1:] > 0).all(axis=2), end[:, :, 0], np.nan) for end in ends])


def late_rabbits(s: S, first: int, last: int, **changes: Any) -> np.ndarray:
    """`[run, generation]` from the first to the last; all NaN in a run that has lost a species by the last."""
    return grown(_late, s.size(REPLICATES), s.p.replace(**changes), s.seed, first, last)


def lasting(rabbits: np.ndarray) -> np.ndarray:
    """The runs of `late_rabbits` that keep both species."""
    gone = np.isnan(rabbits[:, -1])
    needs_survivors(gone.mean())
    return rabbits[~gone]


def halved(s: S, rate: str) -> pd.DataFrame:
    return fates(s, **{rate: _positive(s, rate) / 2})


def doubled(s: S, rate: str) -> pd.DataFrame:
    """A chance goes at most half way to 1, where the game would stop being one of chance."""
    value = _positive(s, rate)
    if value == 1 and rate != HUNTING:
        raise Missing(f"{rate} is 1, and cannot be raised")
    return fates(s, **{rate: 2 * value if rate == HUNTING else min(2 * value, (1 + value) / 2)})


def _positive(s: S, rate: str) -> float:
    if not getattr(s.p, rate):
        raise Missing(f"{rate} is 0, and cannot be halved or doubled")
    return float(getattr(s.p, rate))


def measured(values: Any, what: str) -> np.ndarray:
    """A measure in the runs that have it, which must be at least one in fifty."""
    values = np.asarray(values, dtype=float)
    if np.isnan(values).mean() > ALL:
        raise Missing(f"almost no run has {what}")
    return values[~np.isnan(values)].clip(max=model.CEILING)


def larger(what: str, settings: str, more: pd.Series, less: pd.Series) -> Finding:
    first, second = measured(more, f"a {what}"), measured(less, f"a {what}")
    pairs = len(first) * len(second)
    wins = Estimate(
        scipy.stats.mannwhitneyu(first, second).statistic / pairs, ((len(first) + len(second) + 1) / 12 / pairs) ** 0.5
    )
    medians = " against ".join(rounded(np.median(values)) for values in (first, second))
    return Finding(
        f"median {what}, {settings}: {medians}; the first is larger in {wins.value:.1%} of pairs", beyond(wins, 0.5)
    )


def rounded(value: float) -> str:
    return "never" if value == model.CEILING else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def fall(runs: pd.DataFrame, species: str) -> pd.Series:
    """How many times smaller the first low is than the first peak; dying out counts as falling to one."""
    return runs[f"{species}_peak"] / runs[f"{species}_low"].clip(lower=1)


def varies(values: Any, what: str, unit: str) -> tuple[str, float]:
    low, high = (quantile(measured(values, what), share) for share in (0.1, 0.9))
    return f"the middle 80% run from {low:.1f} to {high:.1f} {unit}", above(high, low * 1.2)


def lost(runs: pd.DataFrame) -> Estimate:
    return mean(np.fmin(runs.rabbits_gone, runs.foxes_gone) <= GENERATIONS)


def most_lost(s: S, rates: tuple[str, ...]) -> Estimate:
    """The largest share lost with one of `rates` halved or doubled. Those far behind get no generous sample."""
    usual = replace(s, scale=min(s.scale, 1))
    shares = {(change, rate): lost(change(usual, rate)) for rate in rates for change in (halved, doubled)}
    leader = max(shares.values(), key=lambda share: share.value)
    close = (lost(change(s, rate)) for (change, rate), share in shares.items() if above(leader, share) < CLOSE)
    return max(close, key=lambda share: share.value)
