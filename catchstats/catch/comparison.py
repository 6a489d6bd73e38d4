"""One year's figure against the year before, and against the mean of earlier years."""

from collections.abc import Sequence

import pandas as pd


def compare_years(
    annual: pd.DataFrame, value: str, by: Sequence[str], year: int, earlier_years: int
) -> pd.DataFrame:
    """One row for each group of `by` with a figure in `year` or in the years compared.

    The columns are ``this_year``, ``last_year``, ``mean`` (of the earlier years that have a
    figure), ``mean_years`` (how many do), and ``change`` and ``change_on_mean`` as fractions. A
    change from zero is missing. Where `annual` has ``withheld``, each of these figures has a
    ``…_withheld`` flag, and one that rests on a withheld year is missing.
    """
    rows = annual[annual["year"].between(year - earlier_years, year)]
    withheld = rows["withheld"] if "withheld" in rows else pd.Series(False, rows.index)
    rows, withheld = (part[rows[value].notna() | withheld] for part in (rows, withheld))
    groups = [rows[key] for key in by]
    spans = {
        "this_year": rows["year"] == year,
        "last_year": rows["year"] == year - 1,
        "mean": rows["year"] < year,
    }
    table = pd.DataFrame({"mean_years": (spans["mean"] & ~withheld).groupby(groups).sum()})
    for name, inside in spans.items():
        table[f"{name}_withheld"] = (inside & withheld).groupby(groups).any()
        figure = rows[value].where(inside).groupby(groups).mean()
        table[name] = figure.mask(table[f"{name}_withheld"])
    for name, base in (("change", "last_year"), ("change_on_mean", "mean")):
        table[name] = table["this_year"] / table[base].where(table[base] > 0) - 1
        table[f"{name}_withheld"] = table["this_year_withheld"] | table[f"{base}_withheld"]
    return table.reset_index()
