"""Annual catches, and Model B: log catch as a river's level plus a year's effect (W27 10.4)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from catchstats.classify.tables import annual, screen, too_few_years
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import percent

MODEL_B = "log_catch ~ factor(river) + factor(year)"
_FLOW_TERM = " + factor(river):flow_anomaly"
#: What rounding leaves of a zero.
NOTHING = 1e-8


@dataclass(frozen=True, eq=False)
class Records:
    """Rivers by years: catches, their logarithms and, where it is to be removed, log flow."""

    catch: pd.DataFrame
    log_catch: pd.DataFrame
    log_flow: pd.DataFrame | None

    @classmethod
    def read(cls, table: pd.DataFrame, *, remove_flow: bool, per_licence: bool) -> Self:
        """A year is a gap where it lacks its catch, or a flow or licences that it needs."""
        extras = ["flow"] * remove_flow + ["licences"] * per_licence
        rows = annual(table, extras)
        catch = rows["catch"].where((rows[extras] > 0).all(axis=1))
        licences = rows["licences"] if per_licence else 1
        return cls(
            catch.unstack(),
            np.log10((catch + 1) / licences).unstack(),
            np.log10(rows["flow"].where(catch.notna())).unstack() if remove_flow else None,
        )

    def within(self, rivers: pd.Index, years: pd.Index) -> Self:
        def cut(table: pd.DataFrame) -> pd.DataFrame:
            return table.reindex(index=rivers, columns=years)

        flow = None if self.log_flow is None else cut(self.log_flow)
        return type(self)(cut(self.catch), cut(self.log_catch), flow)

    def faults(self, short: str, minimum_years: int) -> dict[str, pd.Series]:
        """What leaves a river with no pattern at all."""
        most = self.catch.max(axis=1)
        faults = {}
        if self.log_flow is not None:
            faults["has no year with both a catch and a flow"] = most.isna()
        return faults | {
            short: self.catch.count(axis=1) < minimum_years,
            "has a constant catch of zero, and so no pattern": most == 0,
            "has a constant catch, and so no pattern": most == self.catch.min(axis=1),
        }

    def residuals(self, year_effects: pd.Series) -> pd.DataFrame:
        """What is left after the year effects and each river's own level and response to flow."""
        left = _centred(self.log_catch - year_effects)
        if self.log_flow is None:
            return left
        flow = _centred(self.log_flow)
        spread = (flow**2).sum(axis=1)
        slopes = (left * flow).sum(axis=1) / spread.where(spread > NOTHING, np.inf)
        return left - flow.mul(slopes, axis=0)

    def long(self) -> pd.DataFrame:
        """One row for each river and year with a catch."""
        columns = {"catch": self.catch, "log_catch": self.log_catch}
        if self.log_flow is not None:
            columns["flow_anomaly"] = _centred(self.log_flow)
        rows = pd.DataFrame({name: table.stack() for name, table in columns.items()})
        return rows.dropna().reset_index()


def _centred(table: pd.DataFrame) -> pd.DataFrame:
    return table.sub(table.mean(axis=1), axis=0)


def usable_records(
    records: Records, minimum_years: int, most_zeros: float
) -> tuple[Records, list[Skipped]]:
    """The rivers fit for Model B, on the years in which any of them has a catch."""
    faults = records.faults(too_few_years(minimum_years), minimum_years)
    zeros = f"caught nothing in more than {percent(most_zeros)} of its years"
    faults[zeros] = zero_shares(records) > most_zeros
    rivers, skipped = screen(records.catch.index, faults)
    years = records.catch.columns[records.catch.loc[rivers].notna().any()]
    return records.within(rivers, years), skipped


def zero_shares(records: Records) -> pd.Series:
    return (records.catch == 0).sum(axis=1) / records.catch.count(axis=1)


def fit_year_effects(records: Records) -> pd.Series:
    """Model B's year effects, on the log10 scale and about their mean."""
    from catchstats.formula import fit

    formula = MODEL_B + ("" if records.log_flow is None else _FLOW_TERM)
    estimates = (
        fit(formula, records.long(), quiet=True).coefficients().set_index("term")["estimate"]
    )
    years = records.catch.columns
    # The first year, and any that is aliased, has no estimate: zero gives the same residuals.
    effects = estimates.reindex([f"factor(year){year}" for year in years]).fillna(0.0)
    return (effects - effects.mean()).set_axis(years).rename("effect")
