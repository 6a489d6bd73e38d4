"""How well runs are estimated from catch: hide counts, estimate, and compare."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from catchstats.escapement.calibration import Integers
from catchstats.escapement.chain import build_chain, interval
from catchstats.escapement.counts import STOCK
from catchstats.escapement.evidence import gather_evidence
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import require_choice
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Result
from catchstats.foundation.wording import percent
from catchstats.inputs.dataset import Dataset, require_dataset

#: Past this many rivers or river-years, several are hidden at once, which keeps the time linear.
_MOST_ROUNDS = 100
_COLUMNS = ["river", "year", "species", "counted_run", "run", "run_lower", "run_upper", "basis"]


@dataclass(frozen=True, repr=False, eq=False)
class CountCheck(Result):
    """Estimates made without a count, beside that count.

    Attributes
    ----------
    table
        ``river, year, species, counted_run, run, run_lower, run_upper, basis``, then ``ratio``
        (the estimate over the counted run) and ``covered``.
    """

    table: pd.DataFrame
    hide: str
    level: float

    def scores(self, by: str | list[str] = "species") -> pd.DataFrame:
        """``runs``, the share ``covered``, the median ``error_factor`` and the median ``ratio``."""
        rows = self.table.assign(error=np.maximum(self.table["ratio"], 1 / self.table["ratio"]))
        return rows.groupby(by, as_index=False).agg(
            runs=("ratio", "size"),
            covered=("covered", "mean"),
            error_factor=("error", "median"),
            ratio=("ratio", "median"),
        )

    def _summary(self) -> list[str | pd.DataFrame]:
        hidden = "each river's counts" if self.hide == "river" else "each count"
        return [
            f"Runs estimated with {hidden} hidden in turn, and {percent(self.level)} intervals",
            self.scores() if len(self.table) else "No year has both a count and a rod catch.",
        ]


def check_against_counts(data: Dataset, *, hide: str = "river", level: float = 0.9) -> CountCheck:
    """Estimate each counted run as if it had not been counted, calibrating afresh each time.

    Stated exploitation rates are hidden too, since they may have come from the counts.

    Parameters
    ----------
    data
        A dataset with rod catches and counts.
    hide
        ``"river"`` hides all of a river's counts, which tests the estimates for rivers with no
        counter. ``"year"`` hides one, which tests those for a counter's lost years.
    level
        The coverage of the intervals.

    Examples
    --------
    >>> import catchstats as cs
    >>> check = cs.escapement.check_against_counts(cs.load_dataset("data/england-wales-1993"))
    >>> check.table["river"].tolist()
    ['Dee', 'Kent', 'Leven', 'Lune', 'Tamar', 'Usk']
    """
    require_dataset(data)
    require_choice("hide", hide, ("river", "year"))
    probabilities = tails(level)
    evidence = gather_evidence(data).assign(stated_rate=np.nan, stated_for_year=False)
    testable = evidence["fished"] & (evidence["counted_run"] > 0)
    evidence = evidence[evidence["river"].isin(evidence["river"][testable])].reset_index(drop=True)
    counted = evidence[evidence["counted"]]
    unit = counted.groupby(["river"] if hide == "river" else ["river", "year"]).ngroup()
    rounds = [rows.to_numpy() for rows in counted.groupby(unit % _MOST_ROUNDS).groups.values()]
    work = partial(_estimate_hidden, replace(data, tables={}), evidence, probabilities)
    rows = [row for found in map_parallel(work, rounds, "Checking against counts") for row in found]
    table = pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_COLUMNS[3:7], float))
    table = table.sort_values([*STOCK, "year"], ignore_index=True)
    table["ratio"] = table["run"] / table["counted_run"]
    table["covered"] = table["counted_run"].between(table["run_lower"], table["run_upper"])
    return CountCheck(table, hide, level)


def _estimate_hidden(
    data: Dataset, evidence: pd.DataFrame, probabilities: tuple[float, float], hidden: Integers
) -> list[tuple]:
    is_hidden = evidence.index.isin(hidden)
    tested = is_hidden & evidence["fished"] & (evidence["counted_run"] > 0)
    chain = build_chain(data, evidence.assign(counted=evidence["counted"] & ~is_hidden))
    found: list[tuple] = []
    for stock, years in evidence[tested].groupby(STOCK):
        rows = years.index.to_numpy()
        run = chain.best(rows).run[:, 0]
        lower, upper = interval(chain.draws(stock, rows).run, run, probabilities).T
        known = (years[name] for name in _COLUMNS[:4])
        found += zip(*known, run, lower, upper, chain.exploitation.basis[rows], strict=True)
    return found
