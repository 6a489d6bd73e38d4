"""Numbers and lists as a reader sees them, in tables, sentences and messages alike."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

MISSING = "[x]"
CONFIDENTIAL = "[c]"
MINUS = "−"

_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def is_missing(value: Any) -> bool:
    """Whether a value is None, NaN, infinite or pandas' NA."""
    try:
        return not math.isfinite(value)
    except TypeError:
        return True


def number(value: Any, decimals: int = 0) -> str:
    """A fixed number of decimals, with halves rounded up: 12,346 or 0.25."""
    if is_missing(value):
        return MISSING
    rounded = _EXACT.quantize(Decimal(repr(float(value))), Decimal(1).scaleb(-decimals))
    return f"{MINUS if rounded < 0 else ''}{abs(rounded):,f}"


def significant(value: Any, figures: int = 3) -> str:
    """An estimate, to significant figures: 12,300 or 0.0456."""
    if is_missing(value) or value == 0:
        return number(value)
    exponent = int(f"{float(value):.{figures - 1}e}".split("e")[1])
    return number(value, figures - 1 - exponent)


def estimate(value: Any) -> str:
    """An estimate of whole things, such as fish: three significant figures and no decimals."""
    return number(value) if is_missing(value) or abs(value) < 1000 else significant(value)


def percent(share: Any, decimals: int = 0) -> str:
    """A fraction as a percentage. Only nothing shows as 0%, and only all as 100%."""
    if is_missing(share):
        return MISSING
    step = 10.0**-decimals
    if 0 < 100 * share < step / 2:
        return f"<{number(step, decimals)}%"
    if 100 - step / 2 <= 100 * share < 100:
        return f">{number(100 - step, decimals)}%"
    return f"{number(round(100 * share, 10), decimals)}%"


def probability(chance: Any) -> str:
    """An estimated probability, which never claims certainty: <1%, 37% or >99%."""
    return MISSING if is_missing(chance) else percent(min(max(chance, 1e-9), 1 - 1e-9))


def change(share: Any) -> str:
    """A relative change, with its sign: +12% or −3%."""
    if is_missing(share):
        return MISSING
    size = number(round(100 * share, 10))
    return f"+{size}%" if share > 0 and size != "0" else f"{size}%"


def p_value(value: Any) -> str:
    """A p-value: 0.032 or <0.001."""
    return "<0.001" if not is_missing(value) and value < 0.001 else number(value, 3)


def counted(count: float, singular: str, plural: str = "") -> str:
    """A count with its noun: '1 river', '3 rivers'."""
    return f"{number(count)} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[object], most: int | None = None, joiner: str = "and") -> str:
    """'a, b and c', or with `most`, 'a, b and 7 more'."""
    words = [str(item) for item in items]
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}"


def span(first: int, last: int) -> str:
    """A run of years: '1993', or '2015 to 2024'."""
    return f"{first}" if first == last else f"{first} to {last}"


def label(code: str) -> str:
    """A stored code as words: 'sea_trout' gives 'sea trout'."""
    return code.replace("_", " ")
