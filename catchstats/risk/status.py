"""Each river's status against its conservation limit, now and projected."""

from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from catchstats.foundation import wording
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.inputs.dataset import Dataset
from catchstats.risk.causes import companion_trends
from catchstats.risk.error_rates import SchemeErrors, observation_errors, scheme_error_rates
from catchstats.risk.evidence import Evidence
from catchstats.risk.four_in_five import BAND_COLUMNS, cautions, river_verdicts
from catchstats.risk.river_cycles import life_cycle_from
from catchstats.risk.rules import NOT_ASSESSED, STATUSES, Rules, require_whole
from catchstats.risk.schemes import scheme_table
from catchstats.risk.series import EggSeries, table_series
from catchstats.risk.shortfall import assumption_moves, shortfalls

_YEAR_COLUMNS = (
    *("river", "year", "probability", "status", "projected", "eggs", "limit_eggs"),
    *("management_target", "trend_eggs", "annual_change", "chance_above_limit"),
    *("face_value", "benefit_of_doubt", "fail_safe"),
)
_MAIN_COLUMNS = [
    *("river", "year", "probability", "status", "change", "projected_status"),
    *("attainment", "face_value", "benefit_of_doubt", "fail_safe"),
]


@dataclass(frozen=True, repr=False, eq=False)
class StockStatus(Result):
    """The status of every river. See `stock_status`.

    Attributes
    ----------
    rivers
        One row a river: its row of `years` for the year assessed, then ``attainment`` (eggs over
        the limit), ``years_used``, ``projected_year``, ``projected_probability``,
        ``projected_status``, ``previous_probability``, ``previous_status``, ``change`` (Better,
        Worse, Same, or empty without both) and ``failing``.
    years
        As `compliance` gives, with ``poor_year_eggs`` between ``lower`` and ``upper`` (90%): the
        eggs that four years in five exceed. A river is "Not at risk" when that whole band is
        above its limit, and "At risk" when it is all below.
    cautions
        Rivers to which a stated rule applied, as for zero eggs or a short series.
    skipped
        Rivers left out, and why.
    """

    rivers: pd.DataFrame
    years: pd.DataFrame
    cautions: tuple[Skipped, ...]
    skipped: tuple[Skipped, ...]
    _rules: Rules
    _series: list[EggSeries]
    _evidence: Evidence | None

    def schemes(self, years: int = 1) -> pd.DataFrame:
        """W64's three schemes, on the geometric mean of eggs over the limit in the last `years`.

        From three years up, the uncertainty includes the autocorrelated scatter between years.

        Returns
        -------
        ``river``, ``year``, ``years_used``, ``attainment`` between ``lower`` and ``upper`` (90%),
        ``chance_above_limit``, and Pass or Fail under ``face_value``, ``benefit_of_doubt`` and
        ``fail_safe``. They are empty for a river with no eggs in those years.
        """
        return scheme_table(self._series, require_whole("years", years, 1, self._rules.window))

    def shortfalls(self) -> pd.DataFrame:
        """What each failing river lacks, and the cut in fishing that would supply it.

        Returns
        -------
        ``river``; ``factor``, by which eggs must rise to pass; ``shortfall_eggs`` and
        ``shortfall_fish``, in a typical year; ``below_limit_eggs``, in the year assessed;
        ``exploitation``, the share of the run that nets and rods now kill;
        ``exploitation_needed``; and ``cut``, the share of that kill to be spared. A cut above 1
        means that closing every fishery would not be enough. Where ``nets_known`` is false, the
        net catch is missing or withheld and these count rods alone. A table gives only the eggs.
        """
        return shortfalls(self.rivers, self._evidence)

    def assumption_moves(self) -> pd.DataFrame:
        """How far each assumption would have to move, alone, for a failing river to pass.

        Returns
        -------
        ``river``, ``cause`` (W64 Table 5.16), ``assumption``, its ``value``, the value ``needed``,
        and the relative ``change``. Both are missing where no possible value would do.
        """
        return assumption_moves(self.rivers, self._series, self._evidence)

    def companion_trends(self, classes: pd.DataFrame | None = None) -> pd.DataFrame:
        """Each river's trend in eggs, beside other trends that may explain it (W64 6.2.4).

        Parameters
        ----------
        classes
            ``river`` and ``cluster``, such as a scheme's ``members``. Without it, a river is set
            beside the others of its region.

        Returns
        -------
        ``river`` and the yearly change over the window in ``eggs``, ``flow``, the eggs of
        ``similar_rivers``, ``net_catch`` and ``sea_trout`` rod catch.
        """
        return companion_trends(self.rivers, self._dataset().data, self._rules, classes)

    def error_rates(self, river: str) -> SchemeErrors:
        """`scheme_error_rates` on a river's own life cycle, with the error of its own estimates."""
        evidence, series = self._dataset(), {found.river: found for found in self._series}
        require_choice("river", river, series)
        persistent, annual = observation_errors(series[river])
        return scheme_error_rates(
            life_cycle_from(evidence, river),
            persistent_sd=persistent,
            annual_sd=annual,
            seed=evidence.data.setting("seed"),
            **asdict(self._rules),
        )

    def _dataset(self) -> Evidence:
        if self._evidence is None:
            raise InputError("This needs more than a table of eggs. Give stock_status a dataset.")
        return self._evidence

    def _summary(self) -> list[str | pd.DataFrame]:
        return [
            f"Status of {wording.counted(len(self.rivers), 'river')}",
            self.rivers[_MAIN_COLUMNS],
            *skipped_sentences(self.cautions + self.skipped),
        ]


def compliance(
    source: pd.DataFrame | Dataset, *, year: int | None = None, **rules: Any
) -> pd.DataFrame:
    """The probability that eggs meet the limit four years in five, and the status that follows.

    A line with autocorrelated scatter is fitted to ln(eggs / limit) over the last ten years. The
    objective holds in a year when the 20th percentile about that line is above the limit. The
    posterior is solved exactly, with no MCMC.

    A missing year is a gap. A year with no eggs enters at 5% of the limit, or at half of the
    river's lowest other year if that is less. A river with fewer than five years is "Not assessed"
    and has only the one-year schemes. A river with no limit is left out. A warning names each.

    Parameters
    ----------
    source
        A table of ``river``, ``year``, ``eggs`` and ``limit_eggs``. It may give 90% intervals as
        ``eggs_lower``, ``eggs_upper``, ``limit_lower`` and ``limit_upper``. Or a dataset, whose
        eggs and limits are estimated and whose errors are carried through.
    year
        The last year of the window. By default, a dataset's report year, or each river's own
        last year in a table.
    **rules
        Any ``compliance_`` setting without its prefix: ``window``, ``horizon``, ``least_years``,
        ``objective``, ``cut_points``, ``autocorrelation``, ``scatter_prior``, ``zero_eggs`` and
        ``confidence``.

    Returns
    -------
    One row for each river and year of the window, and five years on: ``river``, ``year``,
    ``probability``, ``status``, ``projected``, ``eggs``, ``limit_eggs``, ``management_target``,
    ``trend_eggs`` and its ``annual_change``. Then, for that year alone, ``chance_above_limit`` and
    Pass or Fail under ``face_value``, ``benefit_of_doubt`` and ``fail_safe``. A dataset adds the
    ``basis`` of the eggs, and ``default_rate`` where the status rests on a default exploitation
    rate.

    References
    ----------
    Davidson, I. (2013). Salmon conservation limits in England and Wales.
    Wyatt, R. J. and Barnard, S. (1997). R&D Technical Report W64, sections 2.9 and 6.2.4.

    Examples
    --------
    >>> import pandas as pd
    >>> eggs = [2.1, 1.7, 1.9, 1.4, 1.6, 1.1, 1.3, 0.9, 1.0, 0.8]
    >>> table = pd.DataFrame({"year": range(2015, 2025), "eggs": eggs, "limit_eggs": 1.0})
    >>> result = compliance(table.assign(river="Avon")).set_index("year")
    >>> result.loc[[2015, 2024], "status"].tolist()
    ['Not at risk', 'At risk']
    """
    chosen, evidence = Rules.of(source, rules), _evidence(source, year)
    series, skipped = _series(source, evidence, chosen, year)
    warn_skipped("Compliance", skipped)
    if noted := _cautions(series, evidence):
        warn(" ".join(skipped_sentences(noted)))
    return _by_year(series, evidence, band=False)


def stock_status(
    source: pd.DataFrame | Dataset, *, year: int | None = None, **rules: Any
) -> StockStatus:
    """Each river's status now, a year ago and projected, with what a failing river lacks.

    It takes the arguments of `compliance`. Last year's status is assessed afresh from the data as
    it stood then, so that it is what the same method would have said at the time.

    Returns
    -------
    A `StockStatus`.
    """
    return assess(source, _evidence(source, year), Rules.of(source, rules), year)


def assess(
    source: pd.DataFrame | Dataset, evidence: Evidence | None, rules: Rules, year: int | None
) -> StockStatus:
    """`stock_status`, for a caller that already has a dataset's estimates."""
    series, skipped = _series(source, evidence, rules, year)
    years = _by_year(series, evidence, band=True)
    earlier = evidence.a_year_ago() if evidence else None
    before = _series(source, earlier, rules, year, back=1)[0] if earlier or not evidence else []
    rivers = _latest(series, years, _by_year(before, None, band=False), rules)
    noted = _cautions(series, evidence)
    return StockStatus(rivers, years, noted, skipped, rules, series, evidence)


def _evidence(source: pd.DataFrame | Dataset, year: int | None) -> Evidence | None:
    year = None if year is None else require_whole("year", year, 0, 9999)
    return Evidence.of(source, year) if isinstance(source, Dataset) else None


def _series(
    source: Any, evidence: Evidence | None, rules: Rules, year: int | None, back: int = 0
) -> tuple[list[EggSeries], tuple[Skipped, ...]]:
    return evidence.series(rules) if evidence else table_series(source, rules, year, back)


def _by_year(series: list[EggSeries], evidence: Evidence | None, band: bool) -> pd.DataFrame:
    verdicts = map_parallel(partial(river_verdicts, band=band), series, "Status")
    names = (*_YEAR_COLUMNS, *(BAND_COLUMNS if band else ()))
    if verdicts:
        rivers = pd.Index([river.river for river in series])
        columns = {name: np.concatenate([found[name] for found in verdicts]) for name in names[1:]}
        lengths = [len(found["year"]) for found in verdicts]
        table = pd.DataFrame({"river": rivers.repeat(lengths), **columns})
    else:
        text = ("river", "status", "face_value", "benefit_of_doubt", "fail_safe")
        types = {"year": "int64", "projected": "bool"} | dict.fromkeys(text, "str")
        table = pd.DataFrame({name: pd.Series(dtype=types.get(name, "float64")) for name in names})
    return evidence.with_basis(table, series) if evidence else table


def _cautions(series: list[EggSeries], evidence: Evidence | None) -> tuple[Skipped, ...]:
    found = [Skipped(str(river.river), note) for river in series for note in cautions(river)]
    resting = evidence.on_default_rate(series) if evidence else []
    return (*found, *(Skipped(river, "rests on a default exploitation rate") for river in resting))


def _latest(
    series: list[EggSeries], years: pd.DataFrame, before: pd.DataFrame, rules: Rules
) -> pd.DataFrame:
    def last_rows(table: pd.DataFrame) -> pd.DataFrame:
        return table.drop_duplicates("river", keep="last").set_index("river")

    now = last_rows(years[~years["projected"]]).drop(columns="projected")
    ahead, then = last_rows(years), last_rows(before[~before["projected"]]).reindex(now.index)
    previous = then["status"].fillna(NOT_ASSESSED)
    rank = {status: place for place, status in enumerate(STATUSES)}
    step = (now["status"].map(rank) - previous.map(rank)).astype(float)
    trendless = now["probability"].isna()
    return now.assign(
        attainment=now["eggs"] / now["limit_eggs"],
        years_used=[len(river.years) for river in series],
        projected_year=now["year"] + rules.horizon,
        projected_probability=ahead["probability"],
        projected_status=ahead["status"],
        previous_probability=then["probability"],
        previous_status=previous,
        change=np.select([step > 0, step < 0, step == 0], ["Better", "Worse", "Same"], ""),
        failing=(now["probability"] < 0.5) | (trendless & (now["face_value"] == "Fail")),
    ).reset_index()
