"""The claims against the readings."""

from predprey.common.figure import Plot, figure
from predprey.common.parameters import Seed
from predprey.common.verdict_chart import verdict_chart
from predprey.pit import claims
from predprey.pit.analysis import SEED
from predprey.pit.figures.drawing import DEFAULTS
from predprey.pit.model import Parameters
from predprey.pit.readings import READINGS


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
