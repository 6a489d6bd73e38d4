"""Whether fish become easier to catch as they become fewer (W27 section 9.2.1)."""

import pandas as pd

from catchstats.escapement.effort import power_law
from catchstats.escapement.trends import yearly_table
from catchstats.foundation.results import Skipped, warn_skipped
from catchstats.inputs.dataset import Dataset

_FEWEST_YEARS = 5


def fit_catchability(
    data: Dataset | pd.DataFrame, *, species: str = "salmon", level: float = 0.95
) -> pd.DataFrame:
    """Fit ``catchability = a × run^b`` to each counted river, where catchability is CPUE / run.

    A `b` below zero means that catch rates stay high as the stock falls, and so hide its fall. The
    run is on both sides, so errors in the counts also pull `b` below zero.

    Parameters
    ----------
    data
        A dataset with rod catch, effort and counts. Or a table of ``year, catch, effort, run``,
        and perhaps ``river``.
    species
        The species of a dataset to use.
    level
        The coverage of the interval.

    Returns
    -------
    ``river, years, a, b``, the ``lower`` and ``upper`` of `b`, and ``hides_decline``: whether the
    whole interval is below zero.

    References
    ----------
    Champion et al. (1998), R&D Technical Report W27, section 9.2.1.

    Examples
    --------
    >>> years = pd.DataFrame({"year": range(5), "run": [100, 400, 900, 1600, 2500], "effort": 1})
    >>> fit_catchability(years.assign(catch=[10, 21, 29, 41, 50]))["b"].round(1).tolist()
    [-0.5]
    """
    from catchstats.formula import fit

    table = yearly_table(data, species)
    found, skipped = [], []
    for river, years in table[table["run"].notna()].groupby("river"):
        rows = years[(years[["catch", "effort", "run"]] > 0).all(axis=1)]
        if len(rows) < _FEWEST_YEARS or rows["run"].nunique() < 2:
            reason = (
                f"has fewer than {_FEWEST_YEARS} differing years with catch, effort and a count"
            )
            skipped.append(Skipped(river, reason))
            continue
        model = fit("log(catch / effort / run) ~ log(run)", rows, quiet=True)
        found.append((river, len(rows), *power_law(model, level)))
    warn_skipped("The fit of catchability", tuple(skipped))
    fits = pd.DataFrame(found, columns=["river", "years", "a", "b", "lower", "upper"])
    return fits.assign(hides_decline=fits["upper"] < 0)
