"""The settings that turn a series of eggs into a verdict, and the words for each verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from catchstats.foundation.checks import require_number, require_share
from catchstats.foundation.errors import InputError, require_choice, suggestion
from catchstats.inputs.assumptions import default, settings
from catchstats.inputs.dataset import Dataset

#: From worst to best.
STATUSES = ("At risk", "Probably at risk", "Probably not at risk", "Not at risk")
NOT_ASSESSED = "Not assessed"
SCHEME_NAMES = {
    "benefit_of_doubt": "Benefit of the doubt",
    "face_value": "Face value",
    "fail_safe": "Fail safe",
    "four_in_five": "Four years in five",
}


@dataclass(frozen=True)
class Rules:
    """The ``compliance_`` settings, each without its prefix."""

    window: int
    horizon: int
    least_years: int
    objective: float
    cut_points: tuple[float, ...]
    autocorrelation: tuple[float, ...]
    scatter_prior: str
    zero_eggs: float
    confidence: float

    @classmethod
    def of(cls, source: object = None, changes: Mapping[str, Any] | None = None) -> Self:
        """A dataset's rules, or else the defaults, with a caller's changes."""
        names, changes = [field.name for field in fields(cls)], changes or {}
        for name in changes:
            if name not in names:
                raise InputError(f"There is no option {name!r}. {suggestion(name, names)}")
        read = source.setting if isinstance(source, Dataset) else default
        rules = cls(
            **{
                name: _checked(name, name, changes[name])
                if name in changes
                else _checked(name, f"compliance_{name}", read(f"compliance_{name}"))
                for name in names
            }
        )
        if rules.window < rules.least_years:
            raise InputError(
                f"The window is {rules.window} years, but a status needs {rules.least_years}. "
                "Lengthen the window or lower least_years."
            )
        return rules

    @property
    def margin(self) -> float:
        """Standard deviations by which the trend must clear the limit: 0.8416 for four in five."""
        return float(ndtri(self.objective))

    def status(self, probability: ArrayLike) -> NDArray[np.str_]:
        """The status that goes with each probability of meeting the objective."""
        chances = np.asarray(probability, dtype=float)
        places = np.where(np.isnan(chances), -1, np.digitize(chances, self.cut_points))
        return np.array([*STATUSES, NOT_ASSESSED])[places]

    def passes(self, estimate_above: ArrayLike, chance_above: ArrayLike) -> dict[str, NDArray]:
        """Whether each of W64's three schemes is passed (section 2.9)."""
        above, chance = np.asarray(estimate_above), np.asarray(chance_above)
        return {
            "face_value": above,
            "benefit_of_doubt": above | (chance > 1 - self.confidence),
            "fail_safe": above & (chance >= self.confidence),
        }


def require_whole(argument: str, value: object, low: float, high: float = np.inf) -> int:
    """Refuse anything but a whole number from `low` to `high`."""
    number = require_number(argument, value, low, high)
    if not number.is_integer():
        raise InputError(f"{argument} is {value!r}. Expected a whole number.")
    return int(number)


def _checked(name: str, shown: str, value: Any) -> Any:
    setting = settings()[f"compliance_{name}"]
    low, high = setting.minimum or 0, setting.maximum or np.inf
    if setting.type == "choice":
        require_choice(shown, value, setting.choices)
        return value
    if setting.type == "integer":
        return require_whole(shown, value, low, high)
    if setting.type == "share":
        return require_number(shown, require_share(shown, value), low, high)
    count = len(setting.default)
    if not isinstance(value, list | tuple) or len(value) != count:
        raise InputError(
            f"{shown} is {value!r}. Expected {count} fractions, such as {setting.default}."
        )
    shares = tuple(require_share(shown, share) for share in value)
    if list(shares) != sorted(shares) or shares[-1] == 1:
        raise InputError(f"{shown} is {value!r}. Expected fractions under 1, in rising order.")
    return shares
