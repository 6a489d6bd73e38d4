"""The words on the net return form, by which it is both written and recognised."""

from catchstats.inputs.nets.weights import class_label

TITLE = "Salmon and sea trout net catch return"
FIELDS = {
    "licence": "Licence number",
    "gear": "Type of net",
    "river": "River or estuary",
    "year": "Year",
    "month": "Month",
    "nil": "If you did not fish, write nil",
}
DAY = "Day"
EFFORT = {"tides": "Tides fished", "hours": "Hours fished", "draws": "Draws of the net"}
TOTALS = {"salmon": "Salmon total", "sea_trout": "Sea trout total"}
WEIGHTS = "Weight of each"
NIL = "nil"
UNKNOWN = "unknown"


def class_heading(lower: float, upper: float) -> str:
    """A class as the form shows it: '7 to 8' or '20 or over'."""
    return class_label(lower, upper).replace("-", " to ").replace("+", " or over")
