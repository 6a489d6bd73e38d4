"""The response as a family needs it, refusing values that the family cannot have."""

from dataclasses import dataclass

import numpy as np

from catchstats.formula.families import Binomial, Family, Gamma, Gaussian, Tweedie
from catchstats.formula.frame import Frame
from catchstats.formula.values import Factor, Floats, Mask, Numbers
from catchstats.foundation.errors import InputError


@dataclass(frozen=True, eq=False)
class Observations:
    """For each complete row: the response, its weight, its offset and its binomial trials."""

    y: Floats
    weights: Floats
    offset: Floats
    trials: Floats

    @property
    def counted(self) -> Mask:
        """Rows of zero weight take no part in the fit or its degrees of freedom."""
        return self.weights > 0


def read_response(frame: Frame, family: Family) -> Observations:
    """Check the response against the family."""
    weights = trials = frame.weights
    value = frame.response
    if isinstance(value, Numbers) and value.names:
        y, trials = _successes(frame, value.values, family)
        weights = weights * trials
    elif isinstance(value, Factor) and isinstance(family, Binomial):
        y = _outcomes(frame, value)
    else:
        y = _numbers(frame)
    if not (weights > 0).any():
        raise InputError("No rows are left to fit: every weight or number of trials is zero.")
    y = np.where(np.isfinite(y), y, 1.0)  # Only a row of zero weight can still be infinite.
    if isinstance(family, Binomial):
        cure = "a share from 0 to 1, with the trials as weights, or cbind(successes, failures)"
        _refuse(frame, ((y < 0) | (y > 1)) & (weights > 0), y, f"The binomial family needs {cure}.")
    elif isinstance(family, Gamma):
        _refuse(frame, y <= 0, y, "The gamma family needs positive values. Tweedie allows zeros.")
    elif not isinstance(family, Gaussian):
        _refuse(frame, y < 0, y, f"The {family.name} family allows no negative values.")
    return Observations(y, weights, frame.offset, trials)


def _numbers(frame: Frame) -> Floats:
    value = frame.response
    if isinstance(value, Numbers):
        return value.values
    codes = np.full(frame.scope.size, -1)
    codes[frame.rows] = value.codes
    return frame.scope.numbers(Factor(codes, value.levels), frame.terms.response)


def _outcomes(frame: Frame, factor: Factor) -> Floats:
    """The first level is failure, as in R. Plain text must have just two values."""
    factor = factor.without_unused()
    if factor.text and len(factor.levels) != 2:
        return _numbers(frame)
    return (factor.codes > 0).astype(float)


def _successes(frame: Frame, counts: Floats, family: Family) -> tuple[Floats, Floats]:
    if not isinstance(family, Binomial) or counts.shape[1] != 2:
        raise frame.terms.response.fault(
            "A response of several columns must be cbind(successes, failures), with "
            "family='binomial'. Fit other responses one at a time."
        )
    least, trials = counts.min(axis=1), counts.sum(axis=1)
    _refuse(frame, least < 0, least, "Successes and failures cannot be negative.")
    return counts[:, 0] / np.where(trials > 0, trials, 1), trials


def _refuse(frame: Frame, wrong: Mask, values: Floats, rule: str) -> None:
    if wrong.any():
        node = frame.terms.response
        raise node.fault(f"{node.text} has {values[wrong][0]:g} ({frame.name_rows(wrong)}). {rule}")


def response_notes(frame: Frame, data: Observations, family: Family) -> list[str]:
    """Rows that do not count, and counts that are not whole."""
    notes = []
    if not data.counted.all():
        lack = "no trials or a weight of zero" if isinstance(family, Binomial) else "zero weight"
        notes.append(f"With {lack}, {frame.name_rows(~data.counted)} cannot count in the fit.")
    if family.scaled or isinstance(family, Tweedie):
        return notes
    counts = data.y * data.trials if isinstance(family, Binomial) else data.y
    if (broken := np.abs(counts - np.round(counts)) > 1e-3).any():
        cure = (
            "Give the number of trials as weights."
            if isinstance(family, Binomial)
            else "Use quasipoisson or tweedie, or put effort in an offset."
        )
        rows = frame.name_rows(broken)
        notes.append(f"{frame.terms.response.text} is not a whole count in {rows}. {cure}")
    return notes
