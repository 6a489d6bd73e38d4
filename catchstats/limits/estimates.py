"""Conservation limits for every river of a dataset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.foundation.checks import require_share, tails
from catchstats.foundation.errors import InputError, require_choice, suggestion, warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.foundation.wording import counted, listed, percent
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.limits.curve import Curve
from catchstats.limits.donor import Donor, calibrate_donor
from catchstats.limits.error_models import Array
from catchstats.limits.reaches import with_class_values
from catchstats.limits.replacement import MARINE_SURVIVAL, ReplacementLine
from catchstats.limits.river_limit import RiverInputs, RiverLimit, Transport, river_limit
from catchstats.limits.surveys import reach_classes

#: The columns that fit a screen.
MAIN_COLUMNS = [
    *("river", "limit_eggs", "lower", "upper", "eggs_per_100m2"),
    *("limit_females", "limit_fish", "female_share", "basis"),
]
_COLUMNS = [
    *MAIN_COLUMNS,
    *("females_lower", "females_upper", "fish_lower", "fish_upper"),
    *("eggs_per_100m2_bush_area", "area_ha", "length_in_model"),
    *("marine_survival", "eggs_per_smolt", "max_gain_eggs", "max_gain_smolts"),
    *("max_gain_exploitation", "max_smolt_eggs_per_100m2", "max_smolts_per_100m2", "note"),
]
_TYPES = {name: "str" if name in ("river", "basis", "note") else "float64" for name in _COLUMNS}
# Even the Wye falls under this if its lengths are given in kilometres.
_FEWEST_EGGS = 50_000


@dataclass(frozen=True, repr=False, eq=False)
class LimitEstimates(Result):
    """Each river's limit, with what lies behind it.

    Attributes
    ----------
    table
        As `conservation_limits` returns it.
    draws
        Draws of each river's limit, in eggs and never under one egg. The same place in every
        river's draws has the same refit of the donor, so their errors are correlated.
    curves, lines
        The curve, from all of a river's eggs to all of its smolts, and the replacement line, of
        each river that has habitat and biology.
    donor
        The calibration, or None where no river has habitat.
    """

    table: pd.DataFrame
    draws: Mapping[str, Array]
    curves: Mapping[str, Curve]
    lines: Mapping[str, ReplacementLine]
    donor: Donor | None
    level: float
    skipped: tuple[Skipped, ...]

    def equilibrium(self, river: str) -> pd.DataFrame:
        """A river's smolts, and its run, escapement and catch in fish, against exploitation."""
        if river not in self.curves:
            raise InputError(f"There is no curve for {river!r}. {suggestion(river, self.curves)}")
        line = self.lines[river]
        return self.curves[river].equilibrium(line.eggs_per_smolt, eggs_per_fish=line.eggs_per_fish)

    def curve_points(self, *, rivers: Sequence[str] | None = None) -> pd.DataFrame:
        """``river``, ``eggs`` and ``smolts`` along each curve, to just past replacement."""
        tables = [pd.DataFrame({"river": pd.Series(dtype="str"), "eggs": [], "smolts": []})]
        limits = self.table.set_index("river")["limit_eggs"]
        for river in self.curves if rivers is None else _chosen(rivers, self.curves):
            curve = self.curves[river]
            end = max(curve._replacement(self.lines[river].eggs_per_smolt), limits[river])
            eggs = 1.1 * end * np.linspace(0, 1, 60) ** 1.5
            smolts = curve.predict(eggs)
            tables.append(pd.DataFrame({"river": river, "eggs": eggs, "smolts": smolts}))
        return pd.concat(tables, ignore_index=True)

    def productivity_classes(self) -> pd.DataFrame:
        """The rivers with curves, by thirds of smolt output and halves of eggs per smolt.

        Returns ``river``, ``smolt_output_class`` and ``eggs_per_smolt_class``, as in W65 Table 9.2.
        """
        rivers = self.table[self.table["river"].isin(self.curves)].reset_index(drop=True)

        def classes(column: str, names: list[str]) -> list[str]:
            places = (rivers[column].rank(method="min") - 1) / len(rivers)
            return [names[int(place * len(names))] for place in places]

        return rivers[["river"]].assign(
            smolt_output_class=classes("max_smolts_per_100m2", ["low", "medium", "high"]),
            eggs_per_smolt_class=classes("eggs_per_smolt", ["low", "high"]),
        )

    def _summary(self) -> list[str | pd.DataFrame]:
        title = (
            f"Conservation limits for {counted(len(self.table), 'river')}, "
            f"with {percent(self.level)} intervals"
        )
        return [
            title,
            self.table[MAIN_COLUMNS],
            *self._cautions(),
            *skipped_sentences(self.skipped),
        ]

    def _cautions(self) -> list[str]:
        transported = self.table[self.table["basis"] == "habitat"]
        cautions = [f"The donor river. {note}" for note in self.donor.notes] if self.donor else []
        if len(cut := transported[transported["length_in_model"] < 1]):
            cut = cut.sort_values("length_in_model", kind="stable")
            shares = cut["river"] + " (" + (1 - cut["length_in_model"]).map(percent) + ")"
            cautions.append(
                "Reaches in classes with no capacity for fry or parr, such as high streams and the "
                f"largest rivers, are left out of the length of {listed(shares, 5)}. Local widths "
                "and densities would bring them in."
            )
        if marginal := list(transported["river"][transported["lower"] == 0]):
            cautions.append(
                "The interval reaches zero, because the stock may be unable to replace itself, "
                f"for {listed(marginal, 5)}."
            )
        viable = transported[transported["lower"] > 0]
        if tiny := list(viable["river"][viable["limit_eggs"] < _FEWEST_EGGS]):
            cautions.append(
                f"The limit is the eggs of only a few fish for {listed(tiny, 5)}. Check that "
                "length_m is in metres."
            )
        stated = self.table[(self.table["basis"] == "stated") & (self.table["note"] != "")]
        for note, rivers in stated.groupby("note")["river"]:
            cautions.append(f"The stated limit of {listed(rivers, 5)} stands. {note}")
        return cautions


def limit_estimates(
    data: Dataset, *, rivers: Sequence[str] | None = None, level: float = 0.9
) -> LimitEstimates:
    """Each river's limit with its draws, its curve and its replacement line.

    It takes the arguments of `conservation_limits`, and returns what it left out as ``skipped``.

    Examples
    --------
    >>> from catchstats.limits import river_bush
    >>> estimates = limit_estimates(river_bush())
    >>> round(estimates.lines["Bush"].eggs_per_smolt, 2)
    644.64
    """
    require_dataset(data)
    transport = Transport(
        donor=calibrate_donor(data) if data.has("habitat") else None,
        survival=marine_survival(data),
        survival_cv=require_share("limit_survival_cv", data.setting("limit_survival_cv")),
        seed=data.setting("seed"),
        draws=data.setting("limit_draws"),
        tails=tails(level),
    )
    inputs = _inputs(data, list(data.names) if rivers is None else _chosen(rivers, data.names))
    outcomes = map_parallel(partial(river_limit, transport), inputs, "Conservation limits")
    limits = [outcome for outcome in outcomes if isinstance(outcome, RiverLimit)]
    rows = [{"river": limit.river, **limit.row} for limit in limits]
    return LimitEstimates(
        table=pd.DataFrame(rows, columns=_COLUMNS).astype(_TYPES),
        draws={limit.river: limit.draws for limit in limits},
        curves={limit.river: limit.curve for limit in limits if limit.curve},
        lines={limit.river: limit.line for limit in limits if limit.line},
        donor=transport.donor,
        level=level,
        skipped=tuple(outcome for outcome in outcomes if isinstance(outcome, Skipped)),
    )


def conservation_limits(
    data: Dataset, *, rivers: Sequence[str] | None = None, level: float = 0.9
) -> pd.DataFrame:
    """Each river's conservation limit: the egg deposition at maximum gain.

    A limit in the dataset's ``limits`` table is used as stated. Any other river with ``habitat``
    and ``biology`` gets the donor river's curve, adjusted for its own mix of reaches. Rivers and
    reaches that are left out are named in a warning.

    Parameters
    ----------
    data
        A dataset. Its settings choose the marine survival, the donor and the reach classes.
    rivers
        The keys of the rivers wanted. By default, all.
    level
        The coverage of the intervals. They allow for the donor's scatter and for marine survival,
        but not for error in a river's area or capacity.

    Returns
    -------
    DataFrame
        ``river``, ``limit_eggs``, ``lower``, ``upper``, ``eggs_per_100m2`` (of mapped area),
        ``limit_females``, ``limit_fish``, ``female_share``, ``basis`` (habitat or stated), and
        then the workings, which the manual lists.

    References
    ----------
    Wyatt and Barnard (1997), W65; Davidson (2013).

    Examples
    --------
    >>> from catchstats.limits import river_bush
    >>> round(float(conservation_limits(river_bush())["eggs_per_100m2"][0]))
    289
    """
    estimates = limit_estimates(data, rivers=rivers, level=level)
    warn_skipped("The table of conservation limits", estimates.skipped)
    for caution in estimates._cautions():
        warn(caution)
    return estimates.table


def marine_survival(data: Dataset) -> tuple[float, float]:
    """The survival of grilse and of multi-sea-winter fish, for a river without its own."""
    require_choice("marine_survival", data.setting("marine_survival"), MARINE_SURVIVAL)
    named = MARINE_SURVIVAL[data.setting("marine_survival")]
    grilse, msw = (
        default if data.setting(name) is None else require_share(name, data.setting(name))
        for name, default in zip(("grilse_survival", "msw_survival"), named, strict=True)
    )
    return grilse, msw


def _chosen(rivers: Sequence[str], known: Mapping[str, object]) -> list[str]:
    chosen = [rivers] if isinstance(rivers, str) else list(dict.fromkeys(map(str, rivers)))
    for river in chosen:
        if river not in known:
            raise InputError(f"{river!r} is not among the rivers. {suggestion(river, known)}")
    return chosen


def _by_river(data: Dataset, name: str) -> dict[str, dict]:
    table = getattr(data, name).set_index("river")
    if len(repeated := table.index[table.index.duplicated()].unique()):
        raise InputError(f"The {name} table repeats {listed(repeated, 5)}. Keep one row for each.")
    return table.to_dict("index")


def _inputs(data: Dataset, rivers: Sequence[str]) -> list[RiverInputs]:
    habitat: dict[str, pd.DataFrame] = {}
    if data.has("habitat"):
        reaches = with_class_values(data.habitat, reach_classes(data))
        habitat = dict.fromkeys(data.habitat["river"], reaches.iloc[:0])
        habitat |= dict(list(reaches.groupby("river")))
    biology, stated = _by_river(data, "biology"), _by_river(data, "limits")
    return [
        RiverInputs(river, habitat.get(river), biology.get(river, {}), stated.get(river, {}))
        for river in rivers
    ]
