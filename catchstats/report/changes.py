"""How a year's figure compares with earlier ones, as columns and in words."""

import pandas as pd

from catchstats.foundation.wording import is_missing, number, percent, span
from catchstats.report.blocks import Column, Style
from catchstats.report.section import Scope


def earlier_span(scope: Scope, years: pd.Series) -> str:
    """The years that the mean covers: the dataset's setting, or as many as there are."""
    first = scope.year - scope.data.setting("comparison_years")
    return span(min(max(first, int(years.min())), scope.year - 1), scope.year - 1)


def comparison_columns(rows: pd.DataFrame, year: int, earlier: str, style: Style) -> list[Column]:
    """The columns of `compare_years` that have something to show."""
    has_last, has_mean = rows["last_year"].notna().any(), rows["mean"].notna().any()
    has_mean = has_mean and earlier != str(year - 1)
    comparable = rows["this_year"].notna().any()
    candidates: list[tuple[str, str, Style, bool]] = [
        ("this_year", f"{year}", style, True),
        ("last_year", f"{year - 1}", style, has_last),
        ("mean", f"Mean, {earlier}", style, has_mean),
        ("change", f"Change on {year - 1}", "change", has_last and comparable),
        ("change_on_mean", "Change on the mean", "change", has_mean and comparable),
    ]
    return [
        Column(key, label, own, withheld=f"{key}_withheld")
        for key, label, own, shown in candidates
        if shown
    ]


def against(now: float, then: float, what: str) -> str:
    """'12% above the mean of 340', given ``what='the mean of {}'``. Empty if either is missing."""
    if is_missing(now) or is_missing(then):
        return ""
    base = what.format(number(then, 1 if then < 10 and then % 1 else 0))
    if now == then:
        return f"the same as {base}"
    if then == 0:
        return f"up from {base}"
    size = abs(now / then - 1)
    if size < 0.005:
        return f"within 1% of {base}"
    return f"{percent(size).replace('>', 'over ')} {'above' if now > then else 'below'} {base}"
