"""Coarsen or withhold the net figures that rest on too few licensees."""

from functools import partial

import pandas as pd

from catchstats.inputs.dataset import Dataset
from catchstats.inputs.nets.gears import gear_name
from catchstats.inputs.nets.returns import licence_days

_SEASON = ["river", "year"]
_CELL = [*_SEASON, "month", "gear"]
_FIGURES = ["retained", "released", "weight_kg"]
_EFFORT_FIGURES = ["effort", "catch_with_effort"]
_BLANK = {"month": pd.NA, "gear": "", "sea_age": ""}
# What to sum over, from the least loss of detail to the most.
_COARSENINGS = ((), ("gear",), ("month",), ("month", "gear"), ("month", "gear", "sea_age"))
# Where to look for the licences behind a cell, from the closest match to the loosest.
_MARGINS: tuple[dict[str, object], ...] = ({}, {"month": 0}, {"gear": ""}, {"month": 0, "gear": ""})
_COARSENED = "Some of the net catch is not shown in full detail, because few licensees fished."


def protect_licensees(data: Dataset) -> Dataset:
    """Coarsen the net figures that rest on too few licensees, or else flag them as withheld.

    A river's whole year is treated alike, in catches and in effort. So no finer figure is left
    from which a hidden one could be had by subtraction.
    """
    fishing, holding = _licensees_fishing(data.net_returns), _licences_held(data.effort)
    if fishing.empty and holding.empty and data.catches["licensees"].isna().all():
        return data
    too_few = partial(
        _too_few, fishing=fishing, holding=holding, fewest=data.setting("minimum_licensees")
    )
    all_effort = data.effort.assign(withheld=_flagged(data.effort))
    catches, effort = (table[table["method"] == "net"] for table in (data.catches, all_effort))
    shown_catches, shown_effort = (
        [data.catches.drop(catches.index)],
        [all_effort.drop(effort.index)],
    )
    for hidden in _COARSENINGS:
        caught, fished = _summed_catches(catches, hidden), _summed_effort(effort, hidden)
        stated = _in_seasons(fished, catches[catches["licensees"].notna()])
        exposed = pd.concat(
            [
                caught[too_few(caught, _FIGURES)],
                fished[too_few(fished, _EFFORT_FIGURES) & ~stated],
            ]
        )
        shown_catches.append(caught[~_in_seasons(caught, exposed)])
        shown_effort.append(fished[~_in_seasons(fished, exposed)])
        catches, effort = (table[_in_seasons(table, exposed)] for table in (catches, effort))
        if exposed.empty:
            break
    shown_catches.append(_summed_catches(catches, ("sea_age",)).assign(withheld=True, note=""))
    shown_effort.append(effort.assign(withheld=True, note=""))
    return data.with_tables(
        catches=pd.concat(shown_catches).assign(licensees=None), effort=pd.concat(shown_effort)
    )


def without_withheld(data: Dataset) -> Dataset:
    """The dataset with no figure in any row that is flagged as withheld."""
    for name, figures in {"catches": _FIGURES, "effort": _EFFORT_FIGURES}.items():
        table = getattr(data, name)
        if (flagged := _flagged(table)).any():
            blanked = {figure: table[figure].mask(flagged) for figure in figures}
            blanked["note"] = table["note"].mask(flagged, "")  # It may well quote the figure.
            data = data.with_tables(**{name: table.assign(**blanked)})
    return data


def _flagged(table: pd.DataFrame) -> pd.Series:
    return table.get("withheld", pd.Series(False, table.index)).eq(True)


def _in_seasons(rows: pd.DataFrame, seasons: pd.DataFrame) -> pd.Series:
    keys = pd.MultiIndex.from_frame(rows[_SEASON])
    return pd.Series(keys.isin(pd.MultiIndex.from_frame(seasons[_SEASON])), rows.index)


def _licensees_fishing(returns: pd.DataFrame) -> pd.Series:
    """How many fished, by river, year, month (0 for any) and gear ('' for any)."""
    days = licence_days(returns)
    days["licence"] = days["licence"].where(days["fished"])
    days["gear"] = days["gear"].map(gear_name)
    margins = [days.assign(**margin) for margin in _MARGINS]
    return pd.concat(margins).groupby(_CELL)["licence"].nunique()


def _licences_held(effort: pd.DataFrame) -> pd.Series:
    """The effort table's net licences, or its returns where fewer, keyed as those fishing are."""
    nets = effort[effort["method"] == "net"]
    holders = nets[["licences", "returns"]]
    held = _cell_keys(nets).assign(held=holders.where(holders > 0).min(axis=1)).dropna()
    any_gear = held.assign(gear="").groupby(_CELL, as_index=False).sum()
    held = pd.concat([held, any_gear])
    return pd.concat([held, held.assign(month=0)]).groupby(_CELL)["held"].max()


def _cell_keys(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[_SEASON].assign(month=cells["month"].fillna(0), gear=cells["gear"].map(gear_name))


def _too_few(
    cells: pd.DataFrame, figures: list[str], fishing: pd.Series, holding: pd.Series, fewest: int
) -> pd.Series:
    """Which cells rest on too few: as they state, or else by the returns, or else by the licences.

    A figure that its year's returns do not account for is taken to rest on one.
    """
    keys = _cell_keys(cells)

    def looked_up(counts: pd.Series, **margin: object) -> pd.Series:
        found = counts.reindex(pd.MultiIndex.from_frame(keys.assign(**margin)))
        return found.set_axis(cells.index).astype(float)

    returned = looked_up(fishing).fillna(0).where(_in_seasons(cells, fishing.index.to_frame()))
    licensees = cells.get("licensees", returned).fillna(returned)
    for margin in _MARGINS:
        licensees = licensees.fillna(looked_up(holding, **margin))
    active = cells[figures].sum(axis=1) > 0
    return licensees.mask(active, licensees.clip(lower=1)).between(0, fewest, inclusive="neither")


def _summed_catches(rows: pd.DataFrame, hidden: tuple[str, ...]) -> pd.DataFrame:
    """The same people may be behind every row, so a sum rests on the most of any one of them."""
    if not hidden:
        return rows
    rows = rows.assign(**{column: _BLANK[column] for column in hidden})
    groups = rows.groupby([*_SEASON, "month", "species", "method", "gear", "sea_age"], dropna=False)
    sums = groups[_FIGURES].sum(skipna=False).join(groups[["licensees", "withheld"]].max())
    return sums.reset_index().astype({"month": "Int64"}).assign(note=_COARSENED)


def _summed_effort(rows: pd.DataFrame, hidden: tuple[str, ...]) -> pd.DataFrame:
    """Effort in two units cannot be added, and apart would show each gear's. It is withheld."""
    for column in (column for column in hidden if column in rows):
        rows = rows.assign(**{column: _BLANK[column]})
        groups = rows.groupby([*_SEASON, "month", "method", "gear"], dropna=False)
        holders = groups[["licences", "returns"]]
        sums = (holders.max() if column == "month" else holders.sum(skipna=False)).assign(
            **groups[_EFFORT_FIGURES].sum(skipna=False),
            unit=groups["unit"].min(),
            withheld=(groups["unit"].nunique() > 1) | groups["withheld"].any(),
        )
        rows = sums.reset_index().astype({"month": "Int64"})
    return rows
