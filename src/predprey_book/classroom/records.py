"""Cycles and delays in records of counts, `[record, time, species]`, and spoilt records that have none."""

import numpy as np

from predprey.classroom.analysis import LAGS, lagged_matches


def spoilt(records: np.ndarray, how: str, seed: int) -> np.ndarray:
    """The records as they are, or as a control alters them. Their counts may be logarithms."""
    rng = np.random.default_rng(seed)
    if how == "shuffled":  # each time keeps its own pair of counts
        order = rng.random(records.shape[:2]).argsort(axis=1)
        return np.take_along_axis(records, order[:, :, None], axis=1)
    if how == "wandering":
        return _wandering(records, rng)
    if how == "in-step":
        return records[:, :, [0, 0]]
    return records[:, ::-1] if how == "backwards" else records


def _wandering(records: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Counts that vary as much and as smoothly as these, but have no period. The predators trail by one step."""
    prey = records[:, :, 0]
    smooth, walk = smoothness(prey), rng.standard_normal((len(prey), prey.shape[1] + 1))
    for time in range(1, walk.shape[1]):
        walk[:, time] = smooth * walk[:, time - 1] + np.sqrt(1 - smooth**2) * walk[:, time]
    pair = np.stack([walk[:, 1:], walk[:, :-1]], axis=2)
    return records.mean(axis=1, keepdims=True) + records.std(axis=1, keepdims=True) * pair


def _scores(counts: np.ndarray) -> np.ndarray:
    """Departures from each record's mean, in standard deviations. A missing count departs by nothing."""
    known = ~np.isnan(counts)
    departures = np.where(known, counts - np.nanmean(counts, axis=1, keepdims=True), 0)
    return departures / np.maximum(departures.std(axis=1, keepdims=True), 1e-12)


def smoothness(counts: np.ndarray) -> np.ndarray:
    """For each record of one species, the correlation of a count with the next."""
    scores = _scores(counts)
    return (scores[:, 1:] * scores[:, :-1]).sum(axis=1) / counts.shape[1]


def echoes(counts: np.ndarray) -> np.ndarray:
    """For each record of one species, its correlation with itself at the delay where the records' mean is lowest.

    A cycle makes that negative. All the records share one mean, since a short record's own would make it so too.
    """
    scores = (counts - counts.mean()) / max(counts.std(), 1e-12)
    delays = range(1, 3 * counts.shape[1] // 4)
    return min(((scores[:, delay:] * scores[:, :-delay]).mean(axis=1) for delay in delays), key=np.mean)


def best_delays(records: np.ndarray) -> np.ndarray:
    """For each record, the delay at which the predators best match the prey. It is negative if they come first."""
    prey, predators = (_scores(records[:, :, species]) for species in (0, 1))
    return LAGS[lagged_matches(prey, predators).argmax(axis=1)]


def best_wave(record: np.ndarray) -> tuple[float, float]:
    """The period that fits both species of one record best, and the lesser share of their variance that it explains.

    The periods run from 4 steps, the least that shows a rise and a fall, to the longest that fits in twice.
    """
    times, periods = np.arange(len(record)), np.linspace(4, len(record) / 2, 66)
    angles = 2 * np.pi * times / periods[:, None]
    bases = np.linalg.qr(np.stack([np.ones_like(angles), np.sin(angles), np.cos(angles)], axis=2)).Q
    explained = ((bases.transpose(0, 2, 1) @ _scores(record[None])[0]) ** 2).sum(axis=1).min(axis=1) / len(record)
    return float(periods[explained.argmax()]), float(explained.max())
