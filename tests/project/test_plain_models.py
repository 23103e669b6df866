"""The models that the chapters build in plain NumPy agree with the package, and do what the text says of them."""

import jupytext
import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import ROOT

from predprey import classroom, foxes, pit, pulses
from predprey.classroom import model as classroom_model
from predprey.pit import model as pit_model


def built(study):
    """The names that the chapter's section "Build it yourself" defines."""
    cells = jupytext.read(ROOT / "book" / f"{study}.md").cells
    first = next(i for i, cell in enumerate(cells) if cell.source.startswith("## Build it yourself"))
    last = next(i for i, cell in enumerate(cells) if i > first and "\n## " in "\n" + cell.source)
    code = [cell.source for cell in cells[first:last] if cell.cell_type == "code"]
    assert "predprey" not in "".join(code).replace("from predprey_book.plotting import plot", "")
    assert len([line for line in code[0].splitlines() if line]) <= 22
    names = {}
    plt.switch_backend("agg")
    exec("\n".join(code), names)
    plt.close("all")
    return names


def test_classroom():
    plain, rates = built("classroom"), classroom_model.constants(classroom.Parameters())
    for seed in range(20):
        run, rng = plain["play"](plain["generation"], seed), np.random.default_rng(seed)
        assert tuple(run[0]) == (classroom.Parameters().prey_init, classroom.Parameters().pred_init)
        assert [classroom_model.next_generation(rates, *now, rng) for now in run[:-1]] == list(map(tuple, run[1:]))
    ends = {
        rule: np.array([plain["play"](plain[rule], seed)[-1] for seed in range(200)])
        for rule in ("generation", "with_burrows")
    }
    assert (ends["with_burrows"][:, 0] > 0).all()
    assert (ends["with_burrows"][:, 1] == 0).mean() < (ends["generation"][:, 1] == 0).mean()


def test_pulses():
    plain = built("pulses")
    size = plain["H"] * plain["interval"]
    exact = pulses.simulate(pulses.Parameters(timing="cyclic", interval=plain["interval"])).population.to_numpy()
    stepped = plain["follow"](plain["logistic"], plain["schedule"] - 1e-9, size)[::100]  # counted after a pulse
    assert stepped == pytest.approx(exact, abs=0.1)
    assert stepped.min() > 0 == plain["follow"](plain["needing_mates"], plain["schedule"], size)[-1]
    assert plain["follow"](plain["needing_mates"], np.arange(12.9, 100, 12.9), plain["H"] * 12.9).min() > 0


@pytest.mark.parametrize("tau", [0.5, 1.75])
def test_pit(tau):
    plain = built("pit")
    ours = plain["follow"](lambda *state: plain["next_year"](*state, tau), np.full(30, 3.0), 40)
    luck = np.random.default_rng(1).standard_normal((40, 2, 30))
    assert pytest.approx(pit_model.follow(pit.Parameters(predation_sd=tau), luck), rel=1e-6) == ours.T
    calm, hunted = (
        plain["follow"](plain[rule], np.geomspace(0.1, 15, 12))[-1] for rule in ("next_year", "with_hunters")
    )
    assert calm.min() > 10
    assert hunted[0] < 1 < 10 < hunted[-1]


def test_foxes():
    plain = built("foxes")
    for w in (0.5, 1.5, 2.7):
        run = foxes.simulate(foxes.Parameters(predator_fecundity=w), steps=60)
        assert plain["follow"](w) == pytest.approx(run.iloc[:, 2:].to_numpy(), rel=1e-9)
    swings = [np.ptp(plain["follow"](2.7, plain[rule], 500)[-20:, 2]) for rule in ("as_fed", "always_the_same")]
    assert swings[1] == pytest.approx(swings[0], rel=0.1)
    assert swings[0] > 0.1
    young = plain["follow"](2.7)[20:, 0]
    assert (young / (0.15 + young)).mean() == pytest.approx(0.89, abs=0.005)
