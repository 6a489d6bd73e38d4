"""Fishing effort, and catch per unit effort."""

from dataclasses import dataclass

import pandas as pd

from catchstats.catch.comparison import compare_years
from catchstats.catch.rates import catch_rates, effort_totals
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import is_missing, label, number, significant
from catchstats.report.blocks import Block, Column, Paragraph, Table
from catchstats.report.changes import against, earlier_span
from catchstats.report.pages import slug
from catchstats.report.section import Content, Fact, Scope, Section, Workings

_PER = 100
_METHOD = (
    "Catch per unit effort (CPUE) is declared catch over declared effort. Where returns give "
    "months or gears, only those with both a catch figure and some effort count. A total's rate "
    "is its total catch over its total effort. Effort in different units is never added. CPUE "
    "makes no allowance for flow or skill, and both species are set against the same effort."
)


@dataclass(frozen=True)
class _Effort:
    effort: pd.DataFrame
    rates: pd.DataFrame


def _compute(workings: Workings) -> _Effort:
    data = workings.data
    places = data.rivers[["river", "region"]].assign(total="Total")
    effort = effort_totals(data)
    effort = effort[effort["effort"].notna() | effort["withheld"]]
    return _Effort(effort.merge(places, on="river"), catch_rates(data).merge(places, on="river"))


def _compared(effort: pd.DataFrame, rates: pd.DataFrame, key: str, scope: Scope) -> pd.DataFrame:
    """Effort against last year's, and each species' rate against its mean, for each `key`."""
    years = scope.data.setting("comparison_years")
    groups = effort.groupby([key, "year"])
    sums = groups[["effort"]].sum(min_count=1)
    sums["withheld"] = groups["withheld"].any() & sums["effort"].isna()
    table = compare_years(sums.reset_index(), "effort", [key], scope.year, 1).set_index(key)
    for species, rows in rates.groupby("species"):
        sums = rows.groupby([key, "year"], as_index=False)[["catch", "effort"]].sum()
        sums["rate"] = _PER * sums["catch"] / sums["effort"]
        rate = compare_years(sums, "rate", [key], scope.year, years).set_index(key)
        table[species], table[f"{species}_mean"] = rate["this_year"], rate["mean"]
    return table.reset_index()


def _decimals(effort: float) -> int:
    """Half a month of netting matters where there are only a few."""
    return 1 if effort < 100 and effort % 1 else 0


def _amount(effort: float, unit: str) -> str:
    return f"{number(effort, _decimals(effort))} {unit.removesuffix('s') if effort == 1 else unit}"


def _columns(rows: pd.DataFrame, unit: str, year: int, earlier: str) -> list[Column]:
    hidden, decimals = "this_year_withheld", max(map(_decimals, rows["this_year"]))
    columns = [
        Column("this_year", f"Effort, {year} ({unit})", "count", decimals, withheld=hidden),
        Column("change", f"Change on {year - 1}", "change", withheld="change_withheld"),
    ]
    for species in ("salmon", "sea_trout"):
        name = label(species).capitalize()
        columns += [
            Column(species, f"{name} CPUE, {year}", "number", withheld=hidden),
            Column(f"{species}_mean", f"{name} CPUE, mean of {earlier}", "number", withheld=hidden),
        ]
    return [columns[0], *(c for c in columns[1:] if c.key in rows and rows[c.key].notna().any())]


def _sentence(total: pd.Series, method: str, unit: str, year: int, earlier: str) -> str:
    if is_missing(total["this_year"]):
        return f"{method.capitalize()} effort in {unit} is confidential."
    moved = against(total["this_year"], total["last_year"], f"the {{}} of {year - 1}")
    effort = _amount(total["this_year"], unit)
    text = f"{method.capitalize()}s declared {effort} of effort in {year}"
    text += f", {moved}." if moved else "."
    for species in ("salmon", "sea_trout"):
        if not is_missing(total.get(species)):
            mean = against(total[species], total[f"{species}_mean"], f"the {earlier} mean")
            text += f" They caught {significant(total[species])} {label(species)} per {_PER} {unit}"
            text += f", {mean}." if mean else "."
    return text


def _show(result: _Effort, scope: Scope) -> Content:
    effort, rates = scope.rows(result.effort), scope.rows(result.rates)
    key = "region" if scope.national else "river"
    current = effort[effort["year"] == scope.year]
    body: list[Block] = []
    facts = []
    for method, stored in sorted(
        {*zip(current["method"], current["unit"], strict=True)}, reverse=True
    ):
        own = [t[(t["method"] == method) & (t["unit"] == stored)] for t in (effort, rates)]
        unit, earlier = label(stored) or "units", earlier_span(scope, own[0]["year"])
        parts, total = (_compared(own[0], own[1], by, scope) for by in (key, "total"))
        parts = parts if scope.national else scope.rows(parts)
        recent = own[0]["year"] >= scope.year - scope.data.setting("comparison_years")
        several = own[0][key][recent].nunique() > 1
        rows = pd.concat([parts, total.rename(columns={"total": key})]) if several else parts
        table = Table(
            f"effort-{method}-{slug(unit)}",
            f"{method.capitalize()} effort, and catch per {_PER} {unit} (CPUE), by {key}",
            rows,
            [
                Column(key, key.capitalize(), "text" if scope.national else "river"),
                *_columns(rows, unit, scope.year, earlier),
            ],
            ["Totals leave out confidential effort."] if own[0]["withheld"].any() else [],
            total=several,
        )
        text = _sentence(total.iloc[0], method, unit, scope.year, earlier)
        body += [Paragraph(text, see=[table.name]), table]
        facts += [
            Fact(row[key], f"{method.capitalize()} effort, {scope.year}", _amount(days, unit))
            for row in parts.to_dict("records")
            if not scope.national and not is_missing(days := row["this_year"])
        ]
    fished = set(current["river"])
    skipped = [
        Skipped(r, f"has no effort for {scope.year}") for r in scope.names if r not in fished
    ]
    return Content(body=body, method=[_METHOD] if body else [], facts=facts, skipped=skipped)


SECTION = Section(
    title="Effort and catch rates",
    needs=["effort"],
    compute=_compute,
    show=_show,
    settings=["comparison_years"],
    glossary={"CPUE": "Catch per unit effort, such as salmon per 100 days fished."},
)
