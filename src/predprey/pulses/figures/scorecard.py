"""The claims against the readings."""

from predprey.common.figure import Plot, figure
from predprey.common.parameters import Seed
from predprey.common.verdict_chart import verdict_chart
from predprey.pulses import claims
from predprey.pulses.analysis import SEED
from predprey.pulses.figures.drawing import DEFAULTS
from predprey.pulses.model import Parameters
from predprey.pulses.readings import READINGS


@figure(fixes=("timing",))
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
