"""What a dataset says of each river's salmon: its runs and eggs, and its limit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from catchstats.escapement import run_estimates
from catchstats.escapement.estimates import RunEstimates
from catchstats.foundation import wording
from catchstats.foundation.results import Skipped
from catchstats.inputs.dataset import Dataset
from catchstats.limits import limit_estimates
from catchstats.limits.estimates import LimitEstimates
from catchstats.risk.rules import Rules
from catchstats.risk.series import EggSeries, log_errors

# The tables with years in them that a limit can rest on.
_DATED_LIMIT_TABLES = ("juveniles", "cohorts")


@dataclass(frozen=True, eq=False)
class Evidence:
    """A dataset's estimates as they stood at the end of `year`."""

    data: Dataset
    year: int
    runs: RunEstimates
    limits: LimitEstimates

    @classmethod
    def of(cls, data: Dataset, year: int | None = None, rivers: list[str] | None = None) -> Self:
        """Estimate every run, and the limits of `rivers` or of all."""
        year = (data.year or 0) if year is None else year
        data = data.until(year) if year else data
        return cls(data, year, run_estimates(data), limit_estimates(data, rivers=rivers))

    def a_year_ago(self) -> "Evidence | None":
        """The estimates that the data of a year earlier gave, if there was any."""
        if not (self.salmon["year"] < self.year).any():
            return None
        data = self.data.until(self.year - 1)
        same = all(len(getattr(data, t)) == len(getattr(self.data, t)) for t in _DATED_LIMIT_TABLES)
        limits = self.limits if same else limit_estimates(data)
        return Evidence(data, self.year - 1, run_estimates(data), limits)

    @cached_property
    def salmon(self) -> pd.DataFrame:
        """The years in which salmon spawners were estimated, in order."""
        table = self.runs.table
        table = table[(table["species"] == "salmon") & table["spawners"].notna()]
        return table.sort_values(["river", "year"], ignore_index=True)

    @cached_property
    def transported(self) -> set[str]:
        """The rivers whose limits come from their curves."""
        return set(self.limits.table["river"][self.limits.table["basis"] == "habitat"])

    def series(self, rules: Rules) -> tuple[list[EggSeries], tuple[Skipped, ...]]:
        """Each river's window with its errors, and why the other rivers have none."""
        first = self.year - rules.window + 1
        windows = dict(list(self.salmon[self.salmon["year"] >= first].groupby("river")))
        limits = self.limits.table.set_index("river")["limit_eggs"]
        series, skipped = [], []
        for river in sorted(self.data.rivers["river"]):
            if river not in limits.index:
                skipped.append(Skipped(river, "has no conservation limit"))
            elif river not in windows:
                earlier = river in set(self.salmon["river"])
                when = f" in {wording.span(first, self.year)}" if earlier else ""
                skipped.append(Skipped(river, f"has no estimate of its salmon run{when}"))
            elif windows[river]["eggs"].isna().all():
                skipped.append(Skipped(river, "has no female share and fecundity to give its eggs"))
            else:
                series.append(self._river_series(river, windows[river], limits[river], rules))
        return series, tuple(skipped)

    def _river_series(
        self, river: str, rows: pd.DataFrame, limit: float, rules: Rules
    ) -> EggSeries:
        known = rows["eggs"].notna().to_numpy()
        years, eggs = rows["year"].to_numpy()[known], rows["eggs"].to_numpy()[known]
        egg_errors = log_errors(self.runs.draws(river).loc[years].to_numpy().T, eggs)
        limit_errors = log_errors(self.limits.draws[river], limit)
        draws = max(len(egg_errors), len(limit_errors))
        return EggSeries(
            river,
            self.year,
            rules,
            years,
            eggs,
            np.full(len(years), limit),
            np.resize(egg_errors, (draws, len(years))),
            np.resize(limit_errors, draws),
            smoothing_sd=self.runs._smoothing_sd(river)[years].to_numpy(),
        )

    def on_default_rate(self, series: list[EggSeries]) -> list[str]:
        """The rivers whose eggs rest on the default exploitation rate in any year used."""
        resting = self.salmon[self.salmon["default_rate"]]
        pairs = set(zip(resting["river"], resting["year"], strict=True))
        return [s.river for s in series if any((s.river, year) in pairs for year in s.years)]

    def with_basis(self, verdicts: pd.DataFrame, series: list[EggSeries]) -> pd.DataFrame:
        """Add each year's basis, and whether the river's status rests on the default rate."""
        table = verdicts.merge(self.salmon[["river", "year", "basis"]], how="left")
        return table.assign(
            basis=table["basis"].fillna(""),
            default_rate=table["river"].isin(self.on_default_rate(series)),
        )

    def latest_fishing(self) -> pd.DataFrame:
        """By river, the last year with a run and a rod catch, and what the fisheries took of it.

        ``exploitation`` is the share of the run that nets and rods killed. Where the net catch is
        missing or withheld it is the rods' alone, and ``nets_known`` is false.
        """
        known = self.salmon.dropna(subset=["run", "rod_deaths"])
        last = known.drop_duplicates("river", keep="last").set_index("river")
        nets = last["net_catch"].fillna(0)
        totals = self.salmon.groupby("river")[["eggs", "spawners"]].sum(min_count=1)
        limits = self.limits.table.set_index("river")
        usual = (totals["eggs"] / totals["spawners"]).combine_first(
            limits["limit_eggs"] / limits["limit_fish"]
        )
        fishing = pd.DataFrame(
            {
                "exploitation": (last["rod_deaths"] + nets) / (last["run"] + nets),
                "net_rate": nets / (last["run"] + nets),
                "rod_rate": last["exploitation_rate"],
                "raising_factor": last["raising_factor"],
                "release_share": last["released"] / last["total_catch"],
            }
        ).reindex(totals.index)
        return fishing.assign(
            nets_known=last["net_catch"].notna().reindex(totals.index, fill_value=False),
            eggs_per_spawner=usual,
        )

    def recent_spawners(self) -> pd.DataFrame:
        """The spawners that each river (a column) would have had unfished, in recent years.

        A net catch that is missing or withheld is not added back, which understates them.
        """
        rows = self.salmon[self.salmon["year"] > self.year - self.data.setting("comparison_years")]
        killed = rows["rod_deaths"].fillna(0) + rows["net_catch"].fillna(0)
        unfished = rows["spawners"] + killed * self.data.setting("in_river_survival")
        return rows.assign(fish=unfished).pivot(index="year", columns="river", values="fish")

    def recent_run(self, rivers: list[str]) -> tuple[float, float] | None:
        """A forecast from persistence: the rivers' summed `recent_spawners`, and its cv.

        The cv joins the scatter between years to the error of the estimates. There is no forecast
        without a recent year in which every one of the rivers was estimated.
        """
        totals = self.recent_spawners().reindex(columns=rivers).dropna().sum(axis=1)
        if totals.empty or (totals == 0).any():
            return None
        logs = np.log(totals)
        each = [self.runs.draws(river, "spawners").loc[totals.index] for river in rivers]
        draws = np.sum(each, axis=0)
        errors = log_errors(draws, np.median(draws, axis=1, keepdims=True))
        scatter = logs.var() * (1 + 1 / len(logs)) if len(logs) > 1 else 0
        variance = scatter + errors.mean(axis=0).var()
        return float(np.exp(logs.mean())), float(np.sqrt(np.expm1(variance)))
