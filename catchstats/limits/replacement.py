"""The replacement line: the eggs that come back from each smolt (W65 2.9)."""

from dataclasses import dataclass

from catchstats.foundation.checks import require_number, require_share
from catchstats.foundation.errors import InputError, require_choice

#: The marine survival of grilse and of multi-sea-winter fish: W65 9.1, and Davidson (2013).
MARINE_SURVIVAL = {"w65": (0.25, 0.15), "davidson": (0.11, 0.05)}
#: Up to these, a figure is far likelier to be a fraction that was divided by 100 than to be true.
TOO_SMALL = {
    "grilse_share": 0.01,
    "female_share": 0.01,
    "grilse_survival": 0.005,
    "msw_survival": 0.005,
}


@dataclass(frozen=True)
class ReplacementLine:
    """A stock's life from smolt to egg. Build one with `replacement_line`."""

    grilse_share: float
    female_share: float
    fecundity: float
    grilse_survival: float
    msw_survival: float

    @property
    def marine_survival(self) -> float:
        """The share of all smolts that return (W65 eq. 12)."""
        smolts_per_fish = (
            self.grilse_share / self.grilse_survival + (1 - self.grilse_share) / self.msw_survival
        )
        return 1 / smolts_per_fish

    @property
    def eggs_per_fish(self) -> float:
        """The eggs laid for each spawner of either sex."""
        return self.female_share * self.fecundity

    @property
    def eggs_per_smolt(self) -> float:
        """The eggs laid for each smolt, when no fish is caught (W65 eq. 13)."""
        return self.marine_survival * self.eggs_per_fish

    def _misread(self) -> str:
        """Which figure looks like a percentage taken for a fraction or the reverse, if any."""
        for name, least in TOO_SMALL.items():
            if 0 < (value := getattr(self, name)) <= least:
                return (
                    f"{name} of {value:g}, which means {100 * value:g}% and is too small to "
                    f"believe. For {1e4 * value:g}%, give {100 * value:g}"
                    + (", and for next to none, give 0" if name == "grilse_share" else "")
                )
            if value == 1 and name.endswith("survival"):
                return f"{name} of 1, which means that every smolt returns. For 1%, give 0.01"
        return ""


def replacement_line(
    *,
    grilse_share: float,
    female_share: float,
    fecundity: float,
    survival: str | tuple[float, float] = "w65",
) -> ReplacementLine:
    """A stock's replacement line.

    Parameters
    ----------
    grilse_share, female_share
        Fractions of the returning fish.
    fecundity
        Eggs per female.
    survival
        Marine survival of grilse and of multi-sea-winter fish: ``"w65"`` (25% and 15%),
        ``"davidson"`` (11% and 5%), or a pair of fractions.

    Returns
    -------
    ReplacementLine
        With ``marine_survival``, ``eggs_per_fish`` and ``eggs_per_smolt``.

    Raises
    ------
    InputError
        For a percentage in place of a fraction, or a fraction that was divided by 100 again.

    References
    ----------
    Wyatt and Barnard (1997), W65 section 2.9; Davidson (2013).

    Examples
    --------
    >>> line = replacement_line(grilse_share=0.877, female_share=0.583, fecundity=5195)
    >>> round(line.marine_survival, 3), round(line.eggs_per_smolt)
    (0.231, 700)
    """
    if isinstance(survival, str):
        require_choice("survival", survival, MARINE_SURVIVAL)
        survival = MARINE_SURVIVAL[survival]
    if not isinstance(survival, tuple | list) or len(survival) != 2:
        raise InputError(
            f"survival is {survival!r}. Expected 'w65', 'davidson', or a pair of fractions for "
            "grilse and multi-sea-winter fish."
        )
    line = line_in_range(grilse_share, female_share, fecundity, survival)
    if misread := line._misread():
        raise InputError(f"The stock has a {misread}.")
    return line


def line_in_range(
    grilse_share: float, female_share: float, fecundity: float, survival: tuple[float, float]
) -> ReplacementLine:
    """A replacement line whose figures are all possible, though they may not be credible."""
    line = ReplacementLine(
        require_share("grilse_share", grilse_share),
        require_share("female_share", female_share),
        require_number("fecundity", fecundity, 0),
        require_share("grilse_survival", survival[0]),
        require_share("msw_survival", survival[1]),
    )
    for name in ("female_share", "fecundity", "grilse_survival", "msw_survival"):
        if getattr(line, name) == 0:
            raise InputError(f"{name} is 0. Expected a number above 0.")
    return line
