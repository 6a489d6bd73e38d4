"""The effort that each kind of net must declare (W27 Appendix 2)."""

import re

EFFORT_UNITS = ("tides", "hours", "draws")

#: A unit whose tick is illegible in W27 is not asked for.
REQUIRED_EFFORT = {
    "Putchers": ("tides",),
    "Putts": ("tides",),
    "Fixed Seine Net": ("tides", "draws"),
    "T-Net": ("tides",),
    "J-Net": ("tides",),
    "Coop (Estuarine)": ("tides",),
    "Coop (Freshwater)": (),
    "Haaf or Heave Net": ("hours",),
    "Lave Net": ("tides", "hours"),
    "Drift Net": ("tides", "hours"),
    "Seine or Draw Net": ("tides", "hours", "draws"),
}


def _stem(gear: str) -> str:
    return re.sub(r"[\W_]|\bor\b|nets?\s*$|s\s*$", "", gear.casefold())


_NAMES = {_stem(gear): gear for gear in REQUIRED_EFFORT} | {
    "haaf": "Haaf or Heave Net",
    "heave": "Haaf or Heave Net",
    "seine": "Seine or Draw Net",
    "draw": "Seine or Draw Net",
}


def gear_name(gear: str) -> str:
    """W27's name for a gear however it is typed, or the name as typed where W27 has none."""
    return _NAMES.get(_stem(gear), gear.strip())


def required_effort(gear: str) -> tuple[str, ...]:
    """The units that a gear must declare for each day fished."""
    return REQUIRED_EFFORT.get(gear_name(gear), ())
