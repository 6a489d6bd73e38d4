"""Fish counters, which miss some fish and sometimes fail."""

import numpy as np
import pandas as pd

from catchstats.demo import stocks
from catchstats.demo.world import MONTHS, YEARS, Array, by_species, position, take, tidy
from catchstats.foundation.draws import generator

# River, position, efficiency, first year, and the years that were lost.
_COUNTERS = (
    ("Aldwen", "below_fishery", 0.9, 2000, ()),
    ("Correl", "above_fishery", 0.85, 2004, (2015, 2016)),
    ("Lathen", "below_fishery", 0.8, 2000, (2007,)),
    ("Merrow", "below_fishery", 1.0, 2000, ()),
    ("Ashlode", "above_fishery", 0.95, 2000, ()),
    ("Culver", "below_fishery", 0.9, 2010, (2024,)),
)


def counts_table(seed: int, run: Array, retained: Array) -> pd.DataFrame:
    """Monthly counts. A counter above the fishery never sees the fish that anglers kept."""
    rng = generator(seed, "demo", "counters")
    tables = []
    for river, place, efficiency, first_year, lost_years in _COUNTERS:
        at = position(river)
        passing = run[at] - retained[at] * (place == "above_fishery")
        seen = take(rng, passing, (1 - 1e-12) * efficiency * stocks.timing()[at][None])
        axes = {"year": YEARS, "month": MONTHS, "species": ["salmon", "sea_trout"]}
        table = tidy(axes, count=by_species(seen).astype(float))
        working = (table["year"] >= first_year) & ~table["year"].isin(lost_years)
        tables.append(table[working].assign(river=river, position=place, efficiency=efficiency))
    counts = pd.concat(tables, ignore_index=True)
    flood = (counts["river"] == "Ashlode") & (counts["year"] == 2012) & counts["month"].isin([7, 8])
    counts.loc[flood, "count"] = np.nan
    counts.loc[flood, "note"] = "A flood put the counter out of use in July and August 2012."
    return counts
