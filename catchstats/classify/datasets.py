"""The tables that a classification takes, drawn from a dataset."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from catchstats.catch.totals import catch_totals
from catchstats.classify.recipe import Recipe
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import label
from catchstats.inputs.dataset import Dataset, require_dataset

SPECIES, METHODS = ("salmon", "sea_trout"), ("rod", "net")
#: The months whose flow W27 (section 10.8) found annual catches to follow.
_SUMMER = (6, 7, 8)
_MAIN_MONTH_SHARE = 0.05
#: The share of days, years or rivers for which a thing must be known before it is used.
_ENOUGH = 0.8
_MAIN_STEM_ORDER = 3
_SKEWED_RATIO = 20


def main_method(data: Dataset, species: str) -> str:
    """Rods, unless the species has only net catches."""
    methods = set(data.catches["method"][data.catches["species"] == species])
    return "net" if methods == {"net"} else "rod"


def _catches(data: Dataset, keys: list[str], species: str, method: str) -> pd.DataFrame:
    require_choice("species", species, SPECIES)
    require_choice("method", method, METHODS)
    totals = catch_totals(data, [*keys, "species", "method"])
    rows = totals[(totals["species"] == species) & (totals["method"] == method)]
    if rows.empty:
        raise InputError(
            f"The dataset has no {method} catch of {label(species)}. "
            "Choose another species or method, or classify by attributes."
        )
    catch = rows["catch"].mask(rows["incomplete"] | rows["withheld"])
    return rows[keys].assign(catch=catch).reset_index(drop=True)


def annual_catches(
    data: Dataset, *, species: str = "salmon", method: str | None = None
) -> pd.DataFrame:
    """A dataset's catches, in the form that `classify_rivers` and `Scheme.assign` take.

    Parameters
    ----------
    data
        A dataset.
    species, method
        The fishery. The method is rods, unless the species has only net catches.

    Returns
    -------
    ``river``, ``year`` and ``catch``, which is missing where any part of the year's is. Also
    ``flow``, the mean in m³/s over the months that each give 5% of the catch or more, and for
    nets ``licences``.
    """
    require_dataset(data)
    method = method or main_method(data, species)
    annual = _catches(data, ["river", "year"], species, method)
    annual = annual.join(_season_flows(data, species, method), on=["river", "year"])
    if method != "net":
        return annual
    nets = data.effort[data.effort["method"] == "net"]
    # Each month's row repeats the season's licences.
    by_gear = nets.groupby(["river", "year", "gear"])["licences"].max()
    return annual.join(by_gear.groupby(["river", "year"]).sum(min_count=1), on=["river", "year"])


def _season_flows(data: Dataset, species: str, method: str) -> pd.Series:
    by_month = _catches(data, ["year", "month"], species, method).groupby("month")["catch"].sum()
    months = list(by_month.index[by_month > _MAIN_MONTH_SHARE * by_month.sum()]) or _SUMMER
    days = data.flows[data.flows["date"].dt.month.isin(months)]
    flows = days.groupby(["river", days["date"].dt.year.rename("year")])["flow_m3s"]
    return flows.mean().where(flows.count() >= _ENOUGH * 30.5 * len(months)).rename("flow")


def has_licences(annual: pd.DataFrame) -> bool:
    """Whether licences are known often enough for net catch to be taken per licence."""
    fished = annual[annual["catch"] > 0]
    return "licences" in annual and bool((fished["licences"] > 0).mean() >= _ENOUGH)


def _attributes(data: Dataset) -> pd.DataFrame:
    reaches = data.habitat[data.habitat["accessible"]]
    length = reaches.groupby("river")["length_m"].sum()

    def along_length(values: pd.Series) -> pd.Series:
        return (values * reaches["length_m"]).groupby(reaches["river"]).sum() / length

    altitude = reaches["altitude_class"].map(lambda letter: ord(letter.upper()[0]) - ord("A") + 1)
    habitat = {
        "habitat_length_km": length / 1000,
        "mean_altitude_class": along_length(altitude),
        "main_stem_share": along_length(reaches["stream_order"] >= _MAIN_STEM_ORDER),
    }
    biology = data.biology.set_index("river")[["grilse_share", "female_share", "fecundity"]]
    stated = data.rivers.set_index("river").select_dtypes("number")
    table = stated.assign(**habitat, **biology).astype(float)
    return table.dropna(axis=1, how="all")


def river_attributes(data: Dataset, wanted: Sequence[str] = ()) -> pd.DataFrame:
    """The numbers in the rivers table, with summaries of each river's habitat and biology.

    Unless a scheme says which are `wanted`, they are those that most rivers have. One that spans
    a twentyfold range, as sizes do, is taken as a logarithm, lest the largest river stand alone.
    """
    table = _attributes(data)
    logs = np.log10(table.where(table > 0)).add_prefix("log_")
    if not wanted:
        common = table.loc[:, table.count() >= _ENOUGH * table.count().max()]
        skewed = (common.min() > 0) & (common.max() > _SKEWED_RATIO * common.min())
        wanted = [f"log_{name}" if skewed[name] else name for name in common]
    both = table.assign(**logs[logs.columns.difference(table.columns)])
    return both[[name for name in wanted if name in both]].reset_index()


def table_for(data: Dataset, recipe: Recipe, attributes: Sequence[str] = ()) -> pd.DataFrame:
    """What `recipe` classifies."""
    if recipe.by == "attributes":
        return river_attributes(data, attributes)
    species = recipe.species or data.setting("class_species")
    method = recipe.method or main_method(data, species)
    if recipe.by != "timing":
        return annual_catches(data, species=species, method=method)
    rows = _catches(data, ["river", "year", "month"], species, method)
    monthly = rows.dropna(subset="month")
    if monthly.empty:
        raise InputError("Run timing needs catches by month, and the dataset has only totals.")
    # A river with only totals keeps an empty row, so that it is named among those left out.
    undated = rows[~rows["river"].isin(monthly["river"])].assign(month=1, catch=np.nan)
    return pd.concat([monthly, undated], ignore_index=True)
