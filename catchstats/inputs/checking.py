"""Everything that is wrong or doubtful in a dataset."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from catchstats.foundation.errors import Fault
from catchstats.inputs import storage
from catchstats.inputs.loading import inspect_folder
from catchstats.inputs.nets.returns import effort_gaps
from catchstats.inputs.unlikely import unlikely_figures

_MOST_WARNINGS_OF_A_KIND = 25
_COLUMNS = ["kind", "file", "row", "column", "problem", "cure"]


@dataclass(frozen=True)
class Findings:
    """A dataset's faults, which stop it loading, and its warnings, a list for each kind."""

    faults: list[Fault]
    doubts: list[list[Fault]]

    @property
    def warnings(self) -> list[Fault]:
        """Every warning."""
        return [warning for kind in self.doubts for warning in kind]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each fault and warning."""
        kinds = {"fault": self.faults, "warning": self.warnings}
        rows = [{"kind": kind, **asdict(found)} for kind in kinds for found in kinds[kind]]
        return pd.DataFrame(rows, columns=_COLUMNS).astype({"row": "Int64"})

    def lines(self) -> Iterator[str]:
        """The first warnings of each kind, then every fault, where it will be seen last."""
        for kind in self.doubts:
            yield from (f"Warning: {warning}" for warning in kind[:_MOST_WARNINGS_OF_A_KIND])
            if (more := len(kind) - _MOST_WARNINGS_OF_A_KIND) > 0:
                yield f"Warning: {more:,} more of that kind. --format csv lists them all."
        yield from map(str, self.faults)


def check_dataset(folder: Path) -> Findings:
    """Read a dataset, and look for unlikely figures in as much of it as is sound."""
    with storage.reading(folder):
        found = inspect_folder(folder)
    doubts = [list(map(found.placed, kind)) for kind in unlikely_figures(found.data)]
    return Findings(found.faults, [found.notes, *doubts, found.in_returns(effort_gaps)])
