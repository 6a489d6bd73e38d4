"""Draw each figure once, on every core."""

import io
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import joblib

from catchstats.foundation.atomic import replacing
from catchstats.foundation.parallel import map_parallel
from catchstats.plots import theme
from catchstats.report.blocks import Figure
from catchstats.report.project import fingerprint


def draw_figures(figures: Iterable[Figure], store: Path, *, simulated: bool) -> dict[Figure, Path]:
    """Each figure's PNG file in `store`, drawing only those whose data is new to it."""
    files = {
        figure: store / f"{fingerprint(joblib.hash(figure.draw), simulated)}.png"
        for figure in figures
    }
    new = {file: figure.draw for figure, file in files.items() if not file.exists()}
    images = map_parallel(partial(_png, simulated=simulated), new.values(), "Drawing figures")
    for file, image in zip(new, images, strict=True):
        with replacing(file) as scratch:
            scratch.write_bytes(image)
    return files


def _png(draw: Callable[[], theme.Figure], simulated: bool) -> bytes:
    figure = draw()
    if simulated:
        figure.mark_simulated()
    image = io.BytesIO()
    figure.savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()
