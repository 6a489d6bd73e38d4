"""Small datasets of rod catches, written a row at a time."""

import pandas as pd

from catchstats.inputs import Dataset


def rows(columns, *values, **constants):
    return pd.DataFrame(values, columns=columns.split()).assign(**constants)


def rod_rivers(catches, assumptions=None, **tables):
    """Salmon caught by rod, unless a table says otherwise. Every river named is in the North."""
    usual = {"year": 2020, "species": "salmon", "method": "rod", "unit": "days"}
    filled = {
        "catches": ["year", "species", "method"],
        "counts": ["year", "species"],
        "effort": ["year", "method", "unit"],
    }
    tables = {
        name: table.assign(**{key: usual[key] for key in filled.get(name, []) if key not in table})
        for name, table in {"catches": catches, **tables}.items()
    }
    keys = pd.concat(table["river"] for table in tables.values()).unique()
    rivers = pd.DataFrame({"river": keys, "region": "North"})
    return Dataset.from_tables(assumptions=assumptions, **{"rivers": rivers, **tables})
