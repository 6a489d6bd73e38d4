"""The width and capacity of each class of reach, from juvenile surveys (W65 4, 5, A and B)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, listed
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.limits.curve import Numbers, require_positive
from catchstats.limits.reaches import CAPACITIES, STAGES, published_table

if TYPE_CHECKING:
    from catchstats.formula import Model

_MODEL_SCALE = 250_000
# W65 Table A.2: log width rises by 0.6355 for each order, and by 1.216 from 1:50,000 to 1:625,000.
_ORDERS_PER_LOG_SCALE = 1.2160 / 0.6355 / np.log(625 / 50)
_FEWEST_SURVEYS = 20
_RESPONSES = {"fry": "fry_per_100m2", "parr": "parr_per_100m2", "width_m": "width_m"}


@dataclass(frozen=True, repr=False, eq=False)
class ReachClasses(Result):
    """What `fit_reach_classes` returns.

    Attributes
    ----------
    table
        Each class's ``width_m``, ``fry_per_100m2`` and ``parr_per_100m2``. ``refitted`` names
        those that come from the surveys; the others are W65's.
    models
        The model of ``fry``, ``parr`` and ``width_m``, for each that has enough surveys.
    """

    table: pd.DataFrame
    models: Mapping[str, "Model"]
    notes: tuple[str, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        columns = ["altitude_class", "stream_order", "width_m", *CAPACITIES, "refitted"]
        british = self.table[self.table["altitude_scheme"] == "britain"]
        return ["Reach classes refitted from juvenile surveys", british[columns], *self.notes]


def convert_stream_order(order: ArrayLike, *, from_scale: float, to_scale: float) -> Numbers:
    """The stream order, on a map of another scale, of a stream of the same width.

    References
    ----------
    Wyatt and Barnard (1997), W65 Appendix A.

    Examples
    --------
    >>> convert_stream_order([1, 2], from_scale=250_000, to_scale=50_000).round(3).tolist()
    [2.219, 3.219]
    """
    ratio = require_positive("from_scale", from_scale) / require_positive("to_scale", to_scale)
    return np.asarray(order, dtype=float) + _ORDERS_PER_LOG_SCALE * np.log(ratio)


def fit_reach_classes(data: Dataset, *, terms: str | None = None) -> ReachClasses:
    """Refit each class's capacity and width from a dataset's ``juveniles`` table.

    Counts follow a quasi-Poisson model with the area fished as an offset, and widths a model of
    their logarithm. A class is refitted only if it lies within the altitudes and the orders that
    were surveyed. The setting ``reach_classes: surveys`` makes the limits use the result.

    Parameters
    ----------
    data
        A dataset with surveys of sites that are fully stocked: only there is density capacity.
    terms
        The right side of each formula, in ``altitude_m`` and ``stream_order``. By default, a
        quadratic in each.

    Returns
    -------
    ReachClasses

    References
    ----------
    Wyatt and Barnard (1997), W65 sections 4 and 5, and W64 section 4.3.2.
    """
    surveys, classes = _surveys(data), published_table("reach_classes").copy()
    sites = classes.assign(altitude_m=classes["altitude_mid_m"], area_m2=100.0)
    models, notes, refitted = {}, [], pd.DataFrame(index=classes.index)
    for response, column in _RESPONSES.items():
        rows = _usable(surveys, response)
        if len(rows) < _FEWEST_SURVEYS or not rows[response].any():
            notes.append(
                f"{response} keeps W65's figures: it has {counted(len(rows), 'survey')}, and "
                f"needs {_FEWEST_SURVEYS} that are not all zero."
            )
            continue
        if left_out := len(surveys) - len(rows):
            notes.append(f"{response} leaves out {counted(left_out, 'survey')} with no figure.")
        models[response] = _fit(rows, response, terms or _quadratics(rows))
        refitted[response] = inside = _surveyed(classes, rows)
        fit = models[response].predict(sites[inside])["fit"].to_numpy()
        classes.loc[inside, column] = np.exp(fit) if response == "width_m" else fit
    if not models:
        raise InputError(f"The juveniles table is too thin to refit anything. {notes[0]}")
    # A class that W65 gives no capacity comes in only with all three figures.
    classes.loc[classes[list(_RESPONSES.values())].isna().any(axis="columns"), CAPACITIES] = np.nan
    classes["refitted"] = [
        listed(name for name in models if refitted[name][place] and row[_RESPONSES[name]] >= 0)
        for place, row in classes.iterrows()
    ]
    return ReachClasses(classes, models, tuple(notes))


def trout_interaction(data: Dataset) -> pd.DataFrame:
    """Test whether young salmon are scarcer where young trout are common.

    Each stage has two quasi-Poisson models: of trout alone, and of trout after altitude and stream
    order, since the two species may simply like the same streams. Surveys with gaps are left out,
    and ``surveys`` counts the rest.

    Returns
    -------
    DataFrame
        ``stage``, ``adjusted``, ``surveys``, ``ratio`` (of salmon density, for ten more trout per
        100 m²), its 95% ``lower`` and ``upper``, and ``p_value``.

    References
    ----------
    Wyatt and Barnard (1997), W65 Appendix B, which found no reason to adjust a limit.
    """
    surveys, found = _surveys(data), []
    for stage in STAGES:
        rows = _usable(_usable(surveys, stage), "trout")
        rows = rows.assign(tens_of_trout=10 * rows["trout"] / rows["area_m2"])
        if len(rows) < _FEWEST_SURVEYS or not (rows[stage].any() and rows["trout"].any()):
            raise InputError(
                f"The juveniles table has {counted(len(rows), 'survey')} of both {stage} and "
                f"trout. The test needs {_FEWEST_SURVEYS}, with some of each."
            )
        for adjusted, habitat in [(False, "1"), (True, _quadratics(rows))]:
            terms = _fit(rows, stage, f"{habitat} + tens_of_trout").coefficients()
            trout = terms.set_index("term").loc["tens_of_trout"]
            ratios = np.exp(trout[["estimate", "lower", "upper"]].to_numpy(dtype=float))
            found.append((stage, adjusted, len(rows), *ratios, trout["p_value"]))
    columns = ["stage", "adjusted", "surveys", "ratio", "lower", "upper", "p_value"]
    return pd.DataFrame(found, columns=columns)


def reach_classes(data: Dataset) -> pd.DataFrame:
    """The classes that a dataset's limits use."""
    require_choice("reach_classes", data.setting("reach_classes"), ("w65", "surveys"))
    if data.setting("reach_classes") == "surveys":
        return fit_reach_classes(data).table
    return published_table("reach_classes")


def _surveys(data: Dataset) -> pd.DataFrame:
    require_dataset(data)
    if not data.has("juveniles"):
        raise InputError("The dataset has no juvenile surveys. Add juveniles.csv.")
    order = convert_stream_order(
        data.juveniles["stream_order"],
        from_scale=data.setting("survey_map_scale"),
        to_scale=_MODEL_SCALE,
    )
    return data.juveniles.assign(stream_order=order)


def _usable(surveys: pd.DataFrame, response: str) -> pd.DataFrame:
    if response == "width_m":
        return surveys[surveys["width_m"] > 0]
    return surveys[surveys[response].notna() & (surveys["area_m2"] > 0)]


def _quadratics(rows: pd.DataFrame) -> str:
    """A quadratic in altitude and in order, or as much of one as the sites' values can fix."""
    terms = ["1"]
    for name in ("altitude_m", "stream_order"):
        terms += [name, f"I({name}^2)"][: rows[name].nunique() - 1]
    return " + ".join(terms)


def _fit(rows: pd.DataFrame, response: str, terms: str) -> Any:
    from catchstats.formula import fit

    if response == "width_m":
        return fit(f"log(width_m) ~ {terms}", rows)
    return fit(f"{response} ~ {terms} + offset(log(area_m2))", rows, family="quasipoisson")


def _surveyed(classes: pd.DataFrame, rows: pd.DataFrame) -> pd.Series:
    """The classes that overlap the surveys, since a quadratic is not to be trusted beyond them."""
    altitude, order = rows["altitude_m"], rows["stream_order"]
    return (
        (classes["altitude_max_m"] + 1 > altitude.min())
        & (classes["altitude_min_m"] <= altitude.max())
        & classes["stream_order"].between(order.min() - 0.5, order.max() + 0.5)
    )
