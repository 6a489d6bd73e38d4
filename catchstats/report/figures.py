"""Draw each figure once, on the other cores, while this one goes on computing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import joblib

from catchstats.foundation.atomic import replacing
from catchstats.foundation.parallel import in_background
from catchstats.foundation.progress import progress
from catchstats.plots import theme
from catchstats.report.blocks import Figure
from catchstats.report.project import fingerprint


class Studio(ExitStack):
    """Keeps PNG files in `store`, and draws only the figures whose data is new to it."""

    def __init__(self, store: Path, *, simulated: bool) -> None:
        super().__init__()
        self._store, self._simulated = store, simulated
        self._files: dict[Figure, Path] = {}
        self._awaited: dict[Path, Iterator[bytes]] = {}

    def start(self, figures: Iterable[Figure]) -> None:
        """Have these drawn, without waiting for them."""
        new = {}
        for figure in figures:
            if figure not in self._files:
                name = fingerprint(joblib.hash(figure.draw), self._simulated)
                file = self._files[figure] = self._store / f"{name}.png"
                if not file.exists() and file not in self._awaited:
                    new[file] = figure.draw
        work = partial(_png, simulated=self._simulated)
        images = self.enter_context(in_background(work, list(new.values())))
        self._awaited.update(dict.fromkeys(new, images))

    def finish(self) -> dict[Figure, Path]:
        """Wait for every figure that was started, and return its file."""
        with progress("Drawing figures", len(self._awaited)) as advance:
            for file, images in self._awaited.items():
                image = next(images)
                with replacing(file) as scratch:
                    scratch.write_bytes(image)
                advance()
        for images in self._awaited.values():
            next(images, None)  # joblib stops its workers if a batch is closed before its end.
        return self._files

    def discard_others(self) -> None:
        """Delete the figures of earlier renders."""
        for stale in set(self._store.glob("*.png")) - set(self._files.values()):
            stale.unlink()


def _png(draw: Callable[[], theme.Figure], simulated: bool) -> bytes:
    figure = draw()
    return theme.finished_png(figure.mark_simulated() if simulated else figure)
