"""What the paper says of where herds end: the peaks of its Fig. 3, and the share extinct."""

from predprey_book.claims.evidence import Estimate, Missing, Z, above, within
from predprey_book.claims.replication import Finding
from predprey_book.pit import measures
from predprey_book.pit.claims.shared import CALM, HABITATS, SD, claim
from predprey_book.pit.measures import EXPERIMENTS, S, habitat, modelled
from predprey_book.pit.readings import LOW_NOISE, SCALE, SMOOTHING


def _landmark(name: str, column: str, statement: str, source: str, *, calm: bool = False) -> None:
    """Could the paper's value have come from one experiment of 1,000 herds on our model?"""

    @claim(
        name,
        "Results; Fig. 3",
        statement.format(source),
        source=float(source),
        rule="allowing for rounding, it is within 2.58 standard deviations (99%) of our experiments' mean",
        bears=(SCALE, *[SMOOTHING] * (column != "extinct"), *[LOW_NOISE] * calm),
        assumption=CALM if calm else SD,
        hindsight="After seeing the results we read each peak on R's grid of 512 points, as the authors' script does; "
        "on a finer grid, the poor habitat's low peak fails."
        if column != "extinct"
        else "",
    )
    def measure(s: S) -> Finding:
        case = habitat(s, name.rpartition("-")[2])
        case = modelled(s, case.replace(predation_sd=s.choices.low_noise) if calm else case)
        experiments = s.size(EXPERIMENTS // (2 if s.scale > 1 else 4))  # a range's end is slow to come clear
        values = measures.landmarks(case, experiments, s.seed, s.choices.smoothing, s.choices.peak_grid)[column]
        if values.isna().mean() >= 0.5:
            raise Missing(f"the herds have no such {'trough' if column == 'antimode' else 'peak'}")
        middle, reach = values.mean(), Z * values.std()
        error = values.std() * ((1 + Z**2 / 2) / values.count()) ** 0.5  # of an end of the range
        rounding = 0.5 * 10.0 ** -len(source.partition(".")[2])
        spread = f"experiments of 1,000 herds have a standard deviation of {values.std():.2g}"
        return Finding(middle, within(Estimate(middle, error), float(source), reach + rounding), spread)


_landmark("calm-mode-rich", "high_mode", "At low noise, rich habitat peaks at {} elk per km².", "18.98", calm=True)
_landmark("calm-mode-poor", "high_mode", "At low noise, poor habitat peaks at {} elk per km².", "4.53", calm=True)


@claim(
    "calm-safe",
    "Results; Fig. 3e-f",
    "At low noise, no herd ends low or extinct.",
    source=0.0,
    rule="under 0.5% are low, in both habitats",
    bears=(SCALE, LOW_NOISE, "low_below"),
    assumption=CALM,
)
def _calm_safe(s: S) -> Finding:
    cases = [habitat(s, name).replace(predation_sd=s.choices.low_noise) for name in HABITATS]
    shares = (measures.low(s, *pair) for pair in zip(cases, measures.ends(s, cases), strict=True))
    worst = max(shares, key=lambda share: share.value)
    return Finding(worst, above(0.005, worst))


_landmark("low-mode-rich", "low_mode", "At high noise, rich habitat has a low peak at {} elk per km².", "0.293")
_landmark("high-mode-rich", "high_mode", "At high noise, rich habitat has a high peak at {}.", "18.57")
_landmark("antimode-rich", "antimode", "The trough between the two peaks is at {}.", "6.68")
_landmark("low-mode-poor", "low_mode", "At high noise, poor habitat has its peak at {}.", "0.047")
_landmark("extinction-rich", "extinct", "In rich habitat, a share {} of herds ends extinct.", "0.045")
_landmark("extinction-poor", "extinct", "In poor habitat, a share {} of herds ends extinct.", "0.325")
