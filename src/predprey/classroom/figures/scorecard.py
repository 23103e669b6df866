"""The claims against the readings."""

from predprey.classroom import claims
from predprey.classroom.analysis import SEED
from predprey.classroom.figures.drawing import DEFAULTS
from predprey.classroom.model import Parameters
from predprey.classroom.readings import READINGS
from predprey.common.figure import Plot, figure
from predprey.common.parameters import Seed
from predprey.common.verdict_chart import verdict_chart


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
