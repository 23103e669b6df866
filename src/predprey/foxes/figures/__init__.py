"""The fox-rodent chapter's figures."""

from predprey.foxes.figures.beyond import curves, shares
from predprey.foxes.figures.paper import fig2, fig3, fig4, fig5, fig6, fig7, fig8
from predprey.foxes.figures.primer import bifurcation, cover, first_map, rhythms
from predprey.foxes.figures.scorecard import verdicts

__all__ = [
    "bifurcation",
    "cover",
    "curves",
    "fig2",
    "fig3",
    "fig4",
    "fig5",
    "fig6",
    "fig7",
    "fig8",
    "first_map",
    "rhythms",
    "shares",
    "verdicts",
]
