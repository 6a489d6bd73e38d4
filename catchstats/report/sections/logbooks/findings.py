"""What logbooks and creel surveys say, in words and in a figure."""

from functools import partial

import pandas as pd

from catchstats.foundation.wording import counted, estimate, label, listed, number, significant
from catchstats.plots import surveys as plots
from catchstats.report.blocks import Figure
from catchstats.report.section import Fact, Scope

_MOST_PANELS = 9
_MOST_NAMED = 3
_WHO = {"logbook": "logbook anglers", "creel": "anglers interviewed on the bank"}


def _names(rows: pd.DataFrame, scope: Scope) -> str:
    return listed(rows["river"].drop_duplicates().map(scope.names), most=5)


def _main_source(rates: pd.DataFrame) -> pd.DataFrame:
    """The rates that may be shown: from logbooks, or else from interviews."""
    shown = rates[~rates["withheld"]]
    logbooks = shown[shown["source"] == "logbook"]
    return logbooks if len(logbooks) else shown


def rate_text(history: pd.DataFrame, comparison: pd.DataFrame, scope: Scope) -> str:
    """One species' latest rates, against earlier years and against the creel survey."""
    year = int(history["year"].max())
    latest = history[history["year"] == year]
    sentences = [f"The latest records of trips are from {year}."] if year < scope.year else []
    if len(main := _main_source(latest)):
        sentences += [_level(main, scope), _against_earlier_years(main, history, scope)]
    sentences.append(_against_creel(comparison, scope))
    if len(withheld := latest[latest["withheld"]]):
        fewest = counted(scope.data.setting("minimum_licensees"), "angler")
        rivers = _names(withheld, scope)
        sentences.append(f"Figures that rest on fewer than {fewest} are withheld ({rivers}).")
    return " ".join(filter(None, sentences))


def _level(rows: pd.DataFrame, scope: Scope) -> str:
    ranked = rows.sort_values("fish_per_hour", kind="stable")
    slowest, quickest = ranked.iloc[0], ranked.iloc[-1]
    low, high = (significant(row["fish_per_hour"], 2) for row in (slowest, quickest))
    fish = label(slowest["species"])
    opening = f"In {slowest['year']}, {_WHO[slowest['source']]} caught"
    if quickest["fish_per_hour"] == 0:
        return f"{opening} no {fish} on {_names(rows, scope)}."
    if low == high:
        hours = significant(quickest["hours_per_fish"], 2)
        return f"{opening} {high} {fish} an hour on {_names(rows, scope)}, or one in {hours} hours."
    return (
        f"{opening} from {low} {fish} an hour on {scope.names[slowest['river']]} to {high} on "
        f"{scope.names[quickest['river']]}."
    )


def _against_earlier_years(rows: pd.DataFrame, history: pd.DataFrame, scope: Scope) -> str:
    """Says only which way each river lies, since one year's rate is seldom precise."""
    year, source = rows[["year", "source"]].iloc[0]
    years = scope.data.setting("comparison_years")
    earlier = history[history["year"].between(year - years, year - 1)]
    means = earlier[earlier["source"] == source].groupby("river")["fish_per_hour"].mean()
    rows = rows.assign(mean=rows["river"].map(means)).dropna(subset=["mean", "lower"])
    above, below = rows["lower"] > rows["mean"], rows["upper"] < rows["mean"]
    sides = {
        "clearly higher": rows[above],
        "clearly lower": rows[below],
        "not clearly different": rows[~above & ~below],
    }
    parts = [f"{side} on {_names(own, scope)}" for side, own in sides.items() if len(own)]
    span = "the year before" if years == 1 else f"its mean over the {years} years before"
    return f"Against {span}, the rate was {'; '.join(parts)}." if parts else ""


def _against_creel(comparison: pd.DataFrame, scope: Scope) -> str:
    ratios = [
        f"{number(row.ratio, 1)} times theirs on {scope.names[row.river]} (95% interval "
        f"{number(row.lower, 1)} to {number(row.upper, 1)})"
        for row in comparison.dropna(subset="lower").itertuples()
    ]
    opening = "Where anglers were also interviewed on the bank, the logbook rate was"
    return f"{opening} {listed(ratios, most=_MOST_NAMED)}." if ratios else ""


def rate_figures(history: pd.DataFrame, scope: Scope) -> list[Figure]:
    """A region's rates over the years, where it has more than one."""
    shown = history[~history["withheld"]]
    if scope.national or shown["year"].nunique() < 2:
        return []
    most_fished = shown.groupby("river")["hours"].sum().nlargest(_MOST_PANELS).index
    rows = scope.named(shown[shown["river"].isin(most_fished)])
    best = rows.sort_values("fish_per_hour", kind="stable").iloc[-1]
    chosen = len(most_fished) < shown["river"].nunique()
    which = f" on the {_MOST_PANELS} rivers with the most hours recorded" if chosen else ""
    finding = (
        f"The highest rate was {significant(best['fish_per_hour'], 2)} an hour, on "
        f"{best['river']} in {best['year']}."
    )
    return [
        Figure(
            "angler-rates",
            f"Anglers' catch of {label(best['species'])} per hour{which}, with 95% intervals.",
            finding if best["fish_per_hour"] > 0 else "None were caught in any year.",
            partial(plots.angler_rates, rows, species=best["species"]),
        )
    ]


def creel_text(creel: pd.DataFrame, scope: Scope) -> str:
    """The hours fished on the busiest rivers, and the catch of the first species."""
    rivers = creel.drop_duplicates("river").sort_values("hours", ascending=False, kind="stable")
    totals = [
        f"{estimate(row.hours)} hours on {scope.names[row.river]}"
        + (f" (for about {estimate(row.catch)} {label(row.species)})" if row.catch > 0 else "")
        for row in rivers.itertuples()
    ]
    return (
        f"Counts on the bank suggest that, in the months surveyed in {creel['year'].iloc[0]}, "
        f"anglers fished {listed(totals, most=_MOST_NAMED)}."
    )


def facts(latest: pd.DataFrame) -> list[Fact]:
    """Each river's logbook rate, for its profile."""
    rows = latest[latest["source"] == "logbook"].dropna(subset="lower")
    return [
        Fact(
            row.river,
            f"Logbook {label(row.species)} per hour, {row.year}",
            f"{number(row.fish_per_hour, 3)} ({number(row.lower, 3)} to {number(row.upper, 3)})",
        )
        for row in rows.itertuples()
    ]
