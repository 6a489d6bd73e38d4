"""The rivers of a fishery, from a table or from a dataset."""

import re

import numpy as np
import pandas as pd

from catchstats.foundation.checks import name_rows, numbers, require_columns
from catchstats.foundation.errors import InputError, require_choice, suggestion
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed
from catchstats.inputs.dataset import Dataset
from catchstats.risk.evidence import Evidence
from catchstats.risk.series import require_rivers

_MOST_FISH = 1e8


def stock_columns(table: pd.DataFrame, what: str = "The table of stocks") -> pd.DataFrame:
    """The table with 'Limit fish' read as ``limit_fish``, so that no productivity is missed."""
    require_columns(table, [], what)
    table = table.rename(columns=lambda name: re.sub(r"[\s-]+", "_", str(name).strip().casefold()))
    optional = ["productivity"] if "productivity" in table else []
    require_columns(table, ["river", "limit_fish", "female_share", *optional], what)
    return table


def checked_stocks(table: pd.DataFrame) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
    """The usable rows, with their productivity and required females, and the rivers left out."""
    table = stock_columns(table)
    require_rivers(table)
    limits = numbers(table, "limit_fish", minimum=0)
    shares = numbers(table, "female_share", minimum=0)
    productivity = _productivity(table)
    refusals = [
        (table["river"].duplicated(keep=False), "river", "Give each river one row."),
        (shares > 1, "female_share", "Expected a fraction, such as 0.55 for 55%."),
        (shares == 0, "female_share", "Expected a fraction above 0."),
        (limits > _MOST_FISH, "limit_fish", "Expected fish, not eggs."),
        (productivity == 0, "productivity", "Expected a number above 0."),
    ]
    if faults := [
        f"Column {column!r} has {str(table[column][wrong].iloc[0])!r} ({name_rows(wrong)}). {cure}"
        for wrong, column, cure in refusals
        if wrong.any()
    ]:
        raise InputError("\n".join(faults))
    stocks = pd.DataFrame(
        {
            "river": table["river"].to_numpy(),
            "limit_fish": limits,
            "female_share": shares,
            "productivity": productivity,
        }
    )
    usable = (limits > 0) & ~np.isnan(shares)
    if not usable.any():
        raise InputError("No river has both a limit_fish above 0 and a female_share.")
    skipped = tuple(
        Skipped(str(river), "has no female share" if limit > 0 else "has no limit in fish")
        for river, limit in zip(stocks["river"][~usable], limits[~usable], strict=True)
    )
    # Rounding first keeps 100 × 0.55 at 55 females, where floating point would ask for 56.
    females = np.maximum(np.ceil((limits * shares)[usable].round(7)), 1).astype(np.int64)
    return stocks[usable].assign(limit_females=females).reset_index(drop=True), skipped


def _productivity(table: pd.DataFrame) -> np.ndarray:
    """Productivities are relative, so a gap among them has no neutral value."""
    if "productivity" not in table or table["productivity"].isna().all():
        return np.ones(len(table))
    if (gaps := table["productivity"].isna()).any():
        raise InputError(
            f"Column 'productivity' is empty for {listed(table['river'][gaps], 8)}. "
            "Give it for all of a fishery's rivers, or for none."
        )
    return numbers(table, "productivity", minimum=0)


def fishery_rivers(data: Dataset, fishery: str | None) -> pd.DataFrame:
    """The rows of one fishery, which need not be named where there is only one."""
    names = sorted(set(data.fisheries["fishery"]))
    if not names:
        raise InputError(
            "The dataset has no fisheries. Add fisheries.csv, with columns fishery and river."
        )
    if fishery is None and len(names) > 1:
        raise InputError(f"The dataset has several fisheries. Name one. {suggestion('', names)}")
    require_choice("fishery", chosen := names[0] if fishery is None else fishery, names)
    return data.fisheries[data.fisheries["fishery"] == chosen]


def fishery_stocks(
    evidence: Evidence, members: pd.DataFrame
) -> tuple[pd.DataFrame, str, tuple[Skipped, ...]]:
    """A fishery's stocks, where their productivities came from, and the rivers left out."""
    limits = evidence.limits.table[["river", "limit_fish", "female_share"]]
    stocks = members[["river", "productivity"]].merge(limits, on="river", how="left")
    stocks = stocks.sort_values("river", ignore_index=True)
    usable = stocks["limit_fish"] > 0
    skipped = tuple(Skipped(river, "has no limit in fish") for river in stocks["river"][~usable])
    stocks = stocks[usable].reset_index(drop=True)
    if stocks.empty:
        raise InputError(
            "None of the fishery's rivers has a limit in fish. "
            "Add their biology, and their habitat or limits."
        )
    if stocks["productivity"].notna().any():
        return stocks, "stated", skipped
    recent = stocks["river"].map(evidence.recent_spawners().mean())
    if (recent > 0).all():
        return stocks.assign(productivity=recent / stocks["limit_fish"]), "recent runs", skipped
    return stocks, "equal", skipped
