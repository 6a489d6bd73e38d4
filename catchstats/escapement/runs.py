"""Runs, spawners and eggs for every river and year of a dataset."""

from functools import partial

import numpy as np
import pandas as pd

from catchstats.escapement.calibration import Integers
from catchstats.escapement.chain import Chain, build_chain, interval
from catchstats.escapement.counts import STOCK
from catchstats.escapement.estimates import QUANTITIES, RunEstimates, Stock
from catchstats.escapement.evidence import gather_evidence
from catchstats.escapement.exploitation import DEFAULT, NOT_ESTIMATED
from catchstats.escapement.notes import note_sentences
from catchstats.escapement.pressure import Floats
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Skipped, warn_skipped
from catchstats.inputs.dataset import Dataset, require_dataset


def run_estimates(data: Dataset, *, level: float = 0.9) -> RunEstimates:
    """The table of `estimate_runs`, with its draws and the sources of its uncertainty.

    Parameters
    ----------
    data
        A dataset with rod catches or counts.
    level
        The coverage of the intervals.

    Returns
    -------
    `RunEstimates`, which lists the rivers left out and does not warn of them.

    Examples
    --------
    >>> import catchstats as cs
    >>> runs = cs.escapement.run_estimates(cs.load_dataset("data/england-wales-1993"))
    >>> runs.draws("Wye", "run").shape
    (1, 1000)
    >>> runs.uncertainty().set_index("river").loc["Wye", "main_source"]
    'exploitation_rate'
    """
    require_dataset(data)
    probabilities = tails(level)
    evidence = gather_evidence(data)
    chain = build_chain(data, evidence)
    stocks = evidence.groupby(STOCK).indices
    work = partial(_intervals, chain, probabilities)
    ends = map_parallel(work, stocks.items(), "Estimating runs")
    table = _table(evidence, chain, np.concatenate([np.empty((0, 6)), *ends]))
    return RunEstimates(table, _skipped(data, table), level, chain, stocks)


def estimate_runs(data: Dataset, *, level: float = 0.9) -> pd.DataFrame:
    """Estimate each river's run, spawners and eggs, year by year, from the best that it has.

    Parameters
    ----------
    data
        A dataset with rod catches or counts. Effort, biology, stated exploitation rates and
        raising factors are used where it has them.
    level
        The coverage of the intervals.

    Returns
    -------
    ``river, year, species, run, run_lower, run_upper, spawners, eggs``; intervals for the last two;
    all three by sea age; the steps from ``declared_catch``; where the run went; a ``note`` on any
    awkward year; and ``basis``, which is ``count``, ``stated rate``, ``own rate``, ``effort
    model``, ``pooled rate``, ``default rate`` or ``not estimated``. The run is that into the river,
    above the nets. Eggs are missing for sea trout, and for a river with no biology.

    References
    ----------
    Davidson (2013), Salmon conservation limits in England and Wales. Wyatt and Barnard (1997), R&D
    Technical Report W64, section 5.

    Examples
    --------
    >>> import catchstats as cs
    >>> runs = cs.estimate_runs(cs.load_dataset("data/england-wales-1993"))
    >>> lune = runs.set_index("river").loc["Lune"]
    >>> print(lune["run"], lune["basis"])
    8300.0 count
    """
    estimates = run_estimates(data, level=level)
    warn_skipped("The table of runs", estimates.skipped)
    for sentence in note_sentences(estimates.table, flags=("count_under_kill", "partial")):
        warn(sentence)
    return estimates.table


def _intervals(
    chain: Chain, probabilities: tuple[float, float], stock: tuple[Stock, Integers]
) -> Floats:
    best, draws = chain.best(stock[1]), chain.draws(*stock)
    return np.hstack(
        [interval(getattr(draws, q), getattr(best, q)[:, 0], probabilities) for q in QUANTITIES]
    )


def _table(evidence: pd.DataFrame, chain: Chain, ends: Floats) -> pd.DataFrame:
    run, rod_deaths, spawners, eggs = (fate[:, 0] for fate in chain.best(np.arange(len(evidence))))
    grilse, basis = evidence["grilse_share"], chain.exploitation.basis
    columns = {
        **evidence[["river", "year", "species"]],
        "run": run,
        "run_lower": ends[:, 0],
        "run_upper": ends[:, 1],
        "spawners": spawners,
        "eggs": eggs,
        "spawners_lower": ends[:, 2],
        "spawners_upper": ends[:, 3],
        "eggs_lower": ends[:, 4],
        "eggs_upper": ends[:, 5],
        "run_1sw": run * grilse,
        "run_msw": run * (1 - grilse),
        "spawners_1sw": spawners * grilse,
        "spawners_msw": spawners * (1 - grilse),
        "eggs_1sw": spawners * grilse * evidence["eggs_per_1sw"],
        "eggs_msw": spawners * (1 - grilse) * evidence["eggs_per_msw"],
        **evidence[["declared_catch", "raising_factor"]],
        "total_catch": evidence["catch"],
        **evidence[["retained", "released"]],
        "exploitation_rate": evidence["catch"] / np.where(run > 0, run, np.nan),
        "rod_deaths": rod_deaths,
        "other_losses": np.maximum(run - rod_deaths - spawners, 0),
        **evidence[["net_catch", "net_withheld"]],
        "estuary_run": run + evidence["net_catch"],
        "default_rate": basis == DEFAULT,
        "note": evidence["note"],
        "basis": pd.Series(basis, dtype="str"),
    }
    return pd.DataFrame(columns)


def _skipped(data: Dataset, table: pd.DataFrame) -> tuple[Skipped, ...]:
    listed_rivers = set(table["river"])
    estimated = set(table["river"][table["basis"] != NOT_ESTIMATED])
    return tuple(
        Skipped(
            river,
            "has no count, and no year in which rods caught a fish or are known to have fished"
            if river in listed_rivers
            else "has no rod catch and no count",
        )
        for river in data.rivers["river"]
        if river not in estimated
    )
