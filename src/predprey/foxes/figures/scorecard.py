"""The claims against the readings."""

from predprey.common.figure import Plot, figure
from predprey.common.parameters import Seed
from predprey.common.verdict_chart import verdict_chart
from predprey.foxes import claims
from predprey.foxes.figures.drawing import DEFAULTS
from predprey.foxes.model import Parameters
from predprey.foxes.readings import READINGS


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = claims.SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
