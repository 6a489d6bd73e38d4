"""Declared catch and effort, raised for the returns that were not made."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from catchstats.catch.totals import catch_totals
from catchstats.foundation.checks import tails
from catchstats.inputs.dataset import Dataset, require_dataset

_FISHERY = ["river", "year", "method"]


def raised_catch(data: Dataset, *, level: float = 0.95) -> pd.DataFrame:
    """Each year's declared catch, and the total once missing returns are allowed for.

    A factor in the dataset's ``raising_factors`` table comes first. Otherwise, where a share
    ``Pu`` of licence holders made a return, the factor is ``0.3 / Pu + 0.7`` for salmon and
    ``0.5 / Pu + 0.5`` for sea trout. With neither, there is no total.

    Parameters
    ----------
    data
        A dataset with catches.
    level
        Of the total's interval, which takes the fish added to be lognormal with the relative
        error in the setting ``undeclared_catch_cv``.

    Returns
    -------
    ``river, year, species, method, declared_catch, return_rate, raising_factor``, ``total_catch``
    with ``lower`` and ``upper``, ``basis`` (``stated factor``, ``licence returns`` or
    ``not raised``), and ``incomplete`` and ``withheld`` as in `catch_totals`.

    References
    ----------
    Champion et al. (1998), R&D Technical Report W27, section 9.2.3.

    Examples
    --------
    >>> import catchstats as cs
    >>> raised = cs.catch.raised_catch(cs.load_dataset("data/demo"))
    >>> bool((raised["total_catch"] < raised["declared_catch"]).any())
    False
    """
    require_dataset(data, "catches")
    totals = catch_totals(data)
    keys, declared = totals[["river", "year", "species", "method"]], totals["catch"]
    raising = raising_factors(data, keys)
    factor = raising["raising_factor"].mask(raising["basis"] == "not raised")
    spread = np.exp(ndtri(tails(level)[1]) * data.setting("undeclared_catch_cv"))
    added = declared * (factor - 1)
    return keys.assign(
        declared_catch=declared,
        return_rate=raising["return_rate"],
        raising_factor=factor,
        total_catch=declared + added,
        lower=declared + added / spread,
        upper=declared + added * spread,
        basis=raising["basis"],
        incomplete=totals["incomplete"],
        withheld=totals["withheld"],
    )


def raising_factors(data: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    """``return_rate, raising_factor, basis`` for rows of river, year, species and method."""
    return_rate = _return_rates(data, rows)
    weight = np.where(
        rows["species"] == "salmon",
        data.setting("salmon_non_return_catch"),
        data.setting("sea_trout_non_return_catch"),
    )
    from_returns = weight / return_rate.where(return_rate > 0) + 1 - weight
    stated = _stated_factors(data, rows)
    basis = np.select(
        [stated.notna(), from_returns.notna()], ["stated factor", "licence returns"], "not raised"
    )
    factor = stated.fillna(from_returns).fillna(1.0)
    return pd.DataFrame({"return_rate": return_rate, "raising_factor": factor, "basis": basis})


def _return_rates(data: Dataset, rows: pd.DataFrame) -> pd.Series:
    known = data.effort.dropna(subset=["licences", "returns"])
    if known.empty:
        return pd.Series(np.nan, rows.index)
    sums = known.groupby(_FISHERY)[["licences", "returns"]].sum()
    rates = (sums["returns"] / sums["licences"].where(sums["licences"] > 0)).clip(upper=1)
    return rows.join(rates.rename("return_rate"), on=_FISHERY)["return_rate"]


def _stated_factors(data: Dataset, rows: pd.DataFrame) -> pd.Series:
    """The closest match: a river's own factor before a general one, and then a species' own."""
    factors = pd.Series(np.nan, rows.index)
    if data.has("raising_factors"):
        key = [*_FISHERY, "species"]
        stated = data.raising_factors.set_index(key)["factor"]
        for river, species in product([rows["river"], ""], [rows["species"], ""]):
            sought = rows[key].assign(river=river, species=species)
            factors = factors.fillna(sought.join(stated, on=key)["factor"])
    return factors


def raised_effort(data: Dataset) -> pd.DataFrame:
    """Each year's declared effort, and the total that goes with the total salmon catch.

    Where only some returns gave effort, the others are taken to have had the same catch rate:
    effort is multiplied by the declared catch over ``catch_with_effort``. It is then raised for
    missing returns by the same factor as the salmon catch, which leaves the catch rate as declared.

    Parameters
    ----------
    data
        A dataset with effort.

    Returns
    -------
    ``river, year, method, unit, declared_effort``, ``effort_of_returns`` (of everyone who made a
    return), ``total_effort``, ``basis`` as in `raised_catch`, ``incomplete`` (a row of the sum gave
    no number) and ``withheld``. Effort that is ``not raised`` is that of the returns alone.

    References
    ----------
    Wyatt and Barnard (1997), R&D Technical Report W64, section 5.2.2.
    """
    require_dataset(data)
    withheld = data.effort.get("withheld", pd.Series(False, data.effort.index)).eq(True)
    rows = data.effort.assign(
        incomplete=data.effort["effort"].isna() & ~withheld, withheld=withheld
    )
    # A row of licences and returns alone is no gap in the effort.
    rows = rows[~rows["incomplete"] | rows["month"].notna() | rows["licences"].isna()]
    groups = rows.groupby([*_FISHERY, "unit"])
    effort = groups[["effort", "catch_with_effort"]].sum(min_count=1)
    effort = effort.join(groups[["incomplete", "withheld"]].any()).reset_index()
    of_returns = effort["effort"] * _all_catch_over_theirs(data, effort)
    raising = raising_factors(data, effort.assign(species="salmon"))
    return effort[[*_FISHERY, "unit"]].assign(
        declared_effort=effort["effort"],
        effort_of_returns=of_returns,
        total_effort=of_returns * raising["raising_factor"],
        basis=raising["basis"],
        incomplete=effort["incomplete"],
        withheld=effort["withheld"],
    )


def _all_catch_over_theirs(data: Dataset, effort: pd.DataFrame) -> pd.Series | float:
    if effort["catch_with_effort"].isna().all():
        return 1.0
    totals = catch_totals(data)
    salmon = totals[totals["species"] == "salmon"].set_index(_FISHERY)["catch"]
    declared = effort.join(salmon, on=_FISHERY)["catch"]
    theirs = effort["catch_with_effort"]
    return (declared / theirs.where(theirs > 0)).clip(lower=1).fillna(1.0)
