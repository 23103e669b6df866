"""Many runs of a model, with the same numbers at any thread count."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from predprey.common.compiled import has_numba
from predprey.common.libraries import pd
from predprey.common.parallel import in_parallel
from predprey.common.parameters import Replicates, Seed, Steps
from predprey.common.validation import Checked, InputError

P = TypeVar("P", bound=Checked)
Randomness = int | np.random.Generator | None

BLOCK = 128  # runs that share a random stream; changing it changes every seeded result
MAX_VALUES = 200_000_000
MAX_WORK = 100_000_000_000


class Size(Checked):
    replicates: Replicates
    steps: Steps
    seed: Seed = 0


def check_size(values: float = 0, work: float = 0) -> None:
    """Refuse a request that would keep too many numbers, or take too many model steps."""
    if values > MAX_VALUES:
        raise InputError(
            f"this would keep {values:,.0f} values, and the limit is {MAX_VALUES:,}: "
            "ask for fewer replicates, steps or cells, or keep only the final state"
        )
    if work > MAX_WORK:
        raise InputError(
            f"this would take {work:,.0f} model steps, and the limit is {MAX_WORK:,}: "
            "ask for fewer replicates, steps or cells"
        )


def streams(
    seed: Randomness, replicates: int, block: int = BLOCK, first: int = 0
) -> Iterator[tuple[np.random.Generator, int]]:
    """A generator for each block of runs, and the block's size. Blocks, not threads, own the streams.

    The runs before `first`, which must begin a block, are left out.
    """
    entropy = seed.integers(2**63, size=2).tolist() if isinstance(seed, np.random.Generator) else seed
    for start in range(first, replicates, block):
        own = np.random.SeedSequence(entropy, spawn_key=[start // block])
        yield np.random.Generator(np.random.SFC64(own)), min(block, replicates - start)


class Runs(NamedTuple):
    """`states[run, time, variable]`, NaN after a run that was cut short, and each run's last time.

    When only the final state is kept, the time axis has length one and holds the state at `last_time`.
    """

    states: np.ndarray
    last_time: np.ndarray


@dataclass(frozen=True)
class Simulator(Generic[P]):
    """A study's `simulate`. Call it like a function."""

    parameters: type[P]
    columns: tuple[str, ...]
    default_steps: int
    run_block: Callable[[P, np.random.Generator, int, int, bool], Runs]  # (p, rng, runs, steps, final)
    cut_short: str = ""  # why a run can end before its last step
    counts: bool = False  # whether the state is whole animals
    check: Callable[[P, int, int], None] | None = None  # refuses (p, replicates, steps) before any work

    def __call__(
        self,
        parameters: P | None = None,
        *,
        steps: int | None = None,
        replicates: int = 1,
        seed: Randomness = None,
        final: bool = False,
    ) -> "pd.DataFrame":
        """Run the model and return a tidy table: `replicate`, `time`, then the study's state columns.

        :param parameters: the study's `Parameters`; its defaults if left out.
        :param steps: time runs from 0 to `steps`; the source's own length if left out.
        :param replicates: the number of independent runs, numbered from 0.
        :param seed: a whole number, a NumPy `Generator`, or `None` for fresh randomness.
        :param final: keep only each run's last row.

        A run that leaves the model's valid range has no rows after its last valid state.
        """
        return self.tidy(self.runs(parameters, steps, replicates, seed, final))

    def runs(self, p: P | None, steps: int | None, replicates: int, seed: Randomness, final: bool = False) -> Runs:
        """The same numbers as arrays, for which only NumPy is needed. `p` and `steps` may be `None`, as in a call."""
        blocks = self.blocks(p, steps, replicates, seed, final)
        first, done, count = next(blocks), 0, Size(replicates=replicates, steps=0).replicates
        whole = Runs(*(np.empty_like(part, shape=(count, *part.shape[1:])) for part in first))
        for states, last_time in chain([first], blocks):
            rows = slice(done, done := done + len(states))
            whole.states[rows], whole.last_time[rows] = states, last_time
        return whole

    def blocks(
        self, p: P | None, steps: int | None, replicates: int, seed: Randomness, final: bool, first: int = 0
    ) -> Iterator[Runs]:
        """The same numbers a block at a time, from the run `first`. The request is checked at once."""
        chosen = self.parameters() if p is None else p
        if not isinstance(chosen, self.parameters):
            raise InputError(f"parameters must be a {self.parameters.__module__}.Parameters, not {p!r}")
        size = Size(replicates=replicates, steps=self.default_steps if steps is None else steps)
        if seed is not None and not isinstance(seed, np.random.Generator):
            seed = size.replace(seed=seed).seed
        kept = size.replicates * (1 if final else size.steps + 1) * len(self.columns)
        check_size(values=kept, work=size.replicates * size.steps)
        if self.check:
            self.check(chosen, size.replicates, size.steps)
        spread = in_parallel if has_numba() else map  # slow, plain Python stays where Ctrl-C reaches it
        luck = streams(seed, size.replicates, first=first)
        return spread(lambda b: self.run_block(chosen, b[0], b[1], size.steps, final), luck)

    def tidy(self, runs: Runs, first_replicate: int = 0) -> "pd.DataFrame":
        """`runs` as a table, numbered from `first_replicate`."""
        run, time = np.nonzero(~np.isnan(runs.states[:, :, 0]))
        states = runs.states[run, time].astype(np.int64 if self.counts else np.float64, copy=False)
        table = pd.DataFrame(states, columns=list(self.columns))
        table.insert(0, "time", runs.last_time[run] if runs.states.shape[1] == 1 else time)
        table.insert(0, "replicate", run + first_replicate)
        return table
