"""The sea ages of a year's salmon, and the eggs that a spawner of each age brings."""

import numpy as np
import pandas as pd

from catchstats.escapement.counts import STOCK_YEAR
from catchstats.inputs.dataset import Dataset

#: Fewer aged fish than this say less about a year's sea ages than the river's usual share does.
_FEWEST_AGED = 20


def spawner_biology(data: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    """For rows of river, species and year: ``grilse_share`` and the eggs per spawner.

    ``eggs_per_1sw`` and ``eggs_per_msw`` count males as spawners too. ``eggs_per_spawner`` is
    their mixture, and ``age_cv`` its relative error from ageing only a sample.
    """
    salmon = rows["species"] == "salmon"
    stock = data.biology.set_index("river").reindex(rows["river"].where(salmon))
    stock = stock.set_axis(rows.index)
    share, share_variance = _grilse_share(data, rows, stock["grilse_share"])
    grilse, msw = (
        stock[f"female_share_{age}"].fillna(stock["female_share"])
        * stock[f"fecundity_{age}"].fillna(stock["fecundity"])
        for age in ("1sw", "msw")
    )
    eggs = (share * grilse + (1 - share) * msw).fillna(stock["female_share"] * stock["fecundity"])
    return pd.DataFrame(
        {
            "grilse_share": share,
            "eggs_per_1sw": grilse,
            "eggs_per_msw": msw,
            "eggs_per_spawner": eggs,
            "age_cv": (np.sqrt(share_variance) * (grilse - msw).abs() / eggs).fillna(0.0),
        }
    )


def _grilse_share(
    data: Dataset, rows: pd.DataFrame, stated: pd.Series
) -> tuple[pd.Series, pd.Series]:
    """From the year's aged rod catch, or else the biology table, or else all the aged catch."""
    catches = data.catches
    catches = catches[(catches["method"] == "rod") & (catches["sea_age"] != "")]
    catches = catches[catches["species"] == "salmon"]
    if catches.empty:
        return stated, pd.Series(0.0, rows.index)
    fish = catches["retained"].add(catches["released"], fill_value=0)
    catches = catches.assign(aged=fish, grilse=fish * (catches["sea_age"] == "1SW"))
    year = rows.join(catches.groupby(STOCK_YEAR)[["aged", "grilse"]].sum(), on=STOCK_YEAR)
    ever = year.groupby(["river", "species"])[["aged", "grilse"]].transform("sum")
    sampled = (year["grilse"] / year["aged"]).where(year["aged"] >= _FEWEST_AGED)
    share = sampled.fillna(stated).fillna(ever["grilse"] / ever["aged"])
    return share, (sampled * (1 - sampled) / year["aged"]).fillna(0.0)
