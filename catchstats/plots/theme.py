"""The one look of every figure."""

import io
import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, Literal, ParamSpec, Self

import matplotlib as mpl
import matplotlib.figure
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from PIL import Image

from catchstats.foundation.wording import significant

#: Okabe and Ito's (2008) palette for colour-blind readers. Tell series apart by shape as well.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = PALETTE[:6]
INK, GREY, PALE = "#222222", "#6E6E6E", "#E3E3E3"
#: For signed values, such as residuals. It stays readable without red-green vision.
DIVERGING = "RdBu"
_BAND_ALPHA = 0.18

#: Inches. A figure of this width fills the text of an A4 page, and is shown at that size.
WIDTH = 6.5
TALLEST = 8.0
#: The strip along the top in which a figure can be marked as simulated.
HEADROOM = 0.16
_DOTS_PER_INCH = 170
_TITLE_CHARACTERS = 57

_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,  # A dollar sign in a river's name stays a dollar sign.
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # Stated, so that matplotlib does not measure each panel to place it.
    "axes.labelsize": 8.5,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 12),
    "axes.prop_cycle": cycler(color=PALETTE),
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "figure.titlesize": 10,
    "figure.labelsize": 8.5,
    "savefig.dpi": _DOTS_PER_INCH,
}

_active: ContextVar[bool] = ContextVar("active", default=False)
Arguments = ParamSpec("Arguments")
Axis = Literal["x", "y"]
#: Keyword arguments for one of matplotlib's drawing calls.
Style = dict[str, Any]


@contextmanager
def _theme() -> Iterator[None]:
    if _active.get():
        yield
        return
    token = _active.set(True)
    try:
        with mpl.rc_context(_STYLE):
            yield
    finally:
        _active.reset(token)


class Figure(matplotlib.figure.Figure):
    """A matplotlib figure that keeps the theme when saved, and shows itself in Jupyter."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with _theme():
            super().savefig(*arguments, **options)

    def mark_simulated(self) -> Self:
        """Write on the figure that its data is simulated."""
        with _theme():
            if self.get_layout_engine():
                margin = HEADROOM / self.get_figheight()
                self.set_layout_engine("constrained", rect=(0, 0, 1, 1 - margin))
            self.text(0.995, 0.998, "Simulated data", ha="right", va="top", size=7, color=GREY)
        return self

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def finished_png(figure: Figure) -> bytes:
    """The picture that `savefig` gives, but sooner. The figure is used up.

    `savefig` draws a figure twice, and measures every axis to place a label that it may not have.
    """
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if not axis.get_label_text():
            axis.set_label_coords(0.5, 0.5)
    with _theme():
        figure.set_dpi(_DOTS_PER_INCH)
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    # Without transparency, a long PDF needs much less memory to typeset.
    opaque, image = Image.frombytes("RGBA", size, pixels).convert("RGB"), io.BytesIO()
    opaque.save(image, format="png", dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH))
    return image.getvalue()


def themed(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    """Draw in the theme, leaving the user's own matplotlib settings as they were."""

    @wraps(draw)
    def draw_in_theme(*arguments: Arguments.args, **options: Arguments.kwargs) -> Figure:
        with _theme():
            return draw(*arguments, **options)

    return draw_in_theme


def canvas(height: float = 3.2) -> tuple[Figure, Axes]:
    """A page-wide figure with one panel."""
    figure = Figure(figsize=(WIDTH, min(height, TALLEST)), layout="constrained")
    return figure, figure.add_subplot()


def panels(
    titles: Sequence[str], columns: int = 3, row_height: float = 1.75, **sharing: bool
) -> tuple[Figure, list[Axes]]:
    """A page-wide grid with one titled panel for each title. Twelve fill a page."""
    columns = max(1, min(columns, len(titles)))
    rows = max(1, math.ceil(len(titles) / columns))
    height = max(2.6, rows * row_height + 0.5)
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    axes: list[Axes] = []
    for place, title in enumerate(titles, start=1):
        shared = {name: axes[0] for name, wanted in sharing.items() if wanted and axes}
        axes.append(figure.add_subplot(rows, columns, place, **shared))
        title_panel(axes[-1], shorten(title, 78 // columns))
    return figure, axes


def title_panel(axes: Axes, title: str, pad: float | None = None) -> None:
    """Title one of a row of panels, in smaller type where it would run into the next."""
    grid = axes.get_gridspec()
    room = _TITLE_CHARACTERS / (grid.ncols if grid else 1)
    longest = max(room, *map(len, title.split("\n")))
    axes.set_title(title, pad=pad, size=_STYLE["axes.titlesize"] * room / longest)


def band(colour: str = BLUE) -> Style:
    """How an interval is shaded."""
    return {"color": colour, "alpha": _BAND_ALPHA, "linewidth": 0}


def shorten(text: str, most: int = 28) -> str:
    """Cut a label that would crowd out the plot."""
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def wrapped(text: str, width: int) -> str:
    """Break a title that would overrun its panel."""
    return textwrap.fill(text, width, max_lines=2, placeholder="…")


def legend_below(figure: Figure, source: Axes | None = None, columns: int = 4) -> None:
    """One legend under the panels, for what is labelled in `source` or in any panel."""
    entries: dict[str, Any] = {}
    for axes in [source] if source else figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        figure.legend([*entries.values()], [*entries], loc="outside lower center", ncols=columns)


def _tick(value: float, _: int | None = None) -> str:
    text = significant(value, 6) if abs(value) > 1e-12 else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text


def number_axis(axes: Axes, axis: Axis = "y", *, log: bool = False) -> None:
    """Plain numbers with thousands separators, on a linear or a logarithmic scale."""
    ticks = getattr(axes, f"{axis}axis")
    if log:
        getattr(axes, f"set_{axis}scale")("log")
        low, high = sorted(getattr(axes, f"get_{axis}lim")())
        ticks.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        ticks.set_minor_locator(NullLocator())
    ticks.set_major_formatter(FuncFormatter(_tick))


def year_axis(axes: Axes, most: int = 6) -> None:
    """Whole years along the bottom, even where there is only one."""
    axes.xaxis.set_major_locator(
        MaxNLocator(most, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
    )
