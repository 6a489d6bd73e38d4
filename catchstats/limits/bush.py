"""The River Bush, County Antrim: the donor of every limit in England and Wales."""

import pandas as pd

from catchstats.inputs.dataset import Dataset
from catchstats.limits.reaches import published_table

_NURSERY_HA = 41.06
#: The Bush's mapped area over its nursery area, on which its own targets are usually stated.
BUSH_AREA_RATIO = 77.91 / _NURSERY_HA


def river_bush() -> Dataset:
    """The River Bush as a dataset: its habitat, its biology and its 18 cohorts.

    References
    ----------
    Wyatt and Barnard (1997), W65 Tables 6.1, 6.4 and 9.1.
    """
    biology = {"grilse_share": 1, "female_share": 0.6, "fecundity": 3400, "grilse_survival": 0.316}
    return Dataset.from_tables(
        "The River Bush",
        rivers=pd.DataFrame({"river": ["Bush"], "region": ["Northern Ireland"]}),
        habitat=published_table("bush_habitat").assign(river="Bush"),
        cohorts=published_table("bush_cohorts").assign(river="Bush"),
        biology=pd.DataFrame([{"river": "Bush", **biology}]),
    )


def bush_series() -> pd.DataFrame:
    """The Bush's ``year``, ``stock`` (eggs) and ``recruits`` (smolts), per 100 m² of nursery.

    References
    ----------
    Wyatt and Barnard (1997), W65 Table 6.4 and W64 Table 2.12.
    """
    cohorts, area = published_table("bush_cohorts"), 100 * _NURSERY_HA
    smolts = cohorts["smolts_age1"] + cohorts["smolts_older"]
    return cohorts[["year"]].assign(stock=cohorts["eggs"] / area, recruits=smolts / area)
