"""Whether fish become easier to catch as they become fewer (W27 section 9.2.1)."""

import pandas as pd

from catchstats.escapement.catch_series import yearly_series
from catchstats.escapement.power_law import power_law
from catchstats.foundation.checks import require_columns, tails
from catchstats.foundation.results import Skipped, warn_skipped
from catchstats.inputs.dataset import Dataset

_FEWEST_YEARS = 5
_TOO_FEW = f"has fewer than {_FEWEST_YEARS} differing years with catch, effort and a count"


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
    >>> import pandas as pd
    >>> years = pd.DataFrame({"year": range(5), "run": [100, 400, 900, 1600, 2500], "effort": 1})
    >>> fit_catchability(years.assign(catch=[10, 21, 29, 41, 50]))["b"].round(1).tolist()
    [-0.5]
    """
    tails(level)
    if not isinstance(data, Dataset):
        require_columns(data, ["year", "catch", "effort", "run"])
    fits, skipped = catchability_fits(yearly_series(data, species), level)
    warn_skipped("The fit of catchability", skipped)
    return fits


def catchability_fits(
    series: pd.DataFrame, level: float = 0.95
) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
    """The table of `fit_catchability`, and the counted rivers that are not in it."""
    from catchstats.formula import fit

    found, skipped = [], []
    for river, years in series[series["run"].notna()].groupby("river"):
        rows = years[(years[["catch", "effort", "run"]] > 0).all(axis=1)]
        if len(rows) < _FEWEST_YEARS or rows["run"].nunique() < 2:
            skipped.append(Skipped(river, _TOO_FEW))
            continue
        model = fit("log(catch / effort / run) ~ log(run)", rows, quiet=True)
        found.append((river, len(rows), *power_law(model, level)))
    fits = pd.DataFrame(found, columns=["river", "years", "a", "b", "lower", "upper"])
    return fits.assign(hides_decline=fits["upper"] < 0), tuple(skipped)
