"""How a result shows itself: as text in a terminal, and as tables in Jupyter."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

import pandas as pd

from catchstats.foundation.errors import warn
from catchstats.foundation.wording import counted, listed

_MOST_ROWS = 60


class Result(ABC):
    """Base of every result. Subclasses are ``@dataclass(frozen=True, repr=False, eq=False)``."""

    @abstractmethod
    def _summary(self) -> list[str | pd.DataFrame]:
        """A title, then plain sentences and tables in reading order."""

    def __repr__(self) -> str:
        return "\n\n".join(
            part if isinstance(part, str) else table_text(part, _MOST_ROWS)
            for part in self._summary()
        )

    def _repr_html_(self) -> str:
        return "\n".join(
            f"<p>{escape(part)}</p>"
            if isinstance(part, str)
            else part.to_html(
                index=False, border=0, float_format=_short, na_rep="NA", max_rows=_MOST_ROWS
            )
            for part in self._summary()
        )


def _short(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"


def table_text(table: pd.DataFrame, most_rows: int | None = None) -> str:
    """A table as aligned text, to four significant figures."""
    if table.empty:
        return "(no rows)"
    return str(table.to_string(index=False, float_format=_short, na_rep="NA", max_rows=most_rows))


@dataclass(frozen=True)
class Skipped:
    """A river that an analysis left out. `reason` reads on from its name: 'has no flows'."""

    river: str
    reason: str


def skipped_sentences(
    skipped: tuple[Skipped, ...], names: Mapping[str, str] | None = None, most: int | None = 12
) -> list[str]:
    """One sentence for each reason, naming the rivers that share it."""
    rivers_by_reason: dict[str, list[str]] = {}
    for entry in skipped:
        name = (names or {}).get(entry.river, entry.river)
        rivers_by_reason.setdefault(entry.reason.rstrip("."), []).append(name)
    return [
        f"{listed(rivers, most)}{': each' if len(rivers) > 1 else ''} {reason}."
        for reason, rivers in rivers_by_reason.items()
    ]


def warn_skipped(what: str, skipped: tuple[Skipped, ...]) -> None:
    """Name the rivers left out, for a function that returns a bare table."""
    if skipped:
        rivers = counted(len({entry.river for entry in skipped}), "river")
        warn(" ".join([f"{what} leaves out {rivers}.", *skipped_sentences(skipped)]))
