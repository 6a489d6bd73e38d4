"""The response as a family needs it, refusing values that the family cannot have."""

from dataclasses import dataclass

import numpy as np

from catchstats.formula.families import Binomial, Family, Gamma, Gaussian
from catchstats.formula.frame import Frame
from catchstats.formula.scope import not_numbers
from catchstats.formula.values import Factor, Floats, Mask, Numbers
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import listed

_WIDEST_LOG_OFFSET = 20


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
        node = frame.terms.response
        if not_numbers(factor).all():
            raise node.fault(
                f"{node.text} has the values {listed(factor.levels, most=5)}, and a binomial "
                f'outcome needs two. Name the success, as in {node.text} == "{factor.levels[-1]}".'
            )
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
    """Rows that do not count, an offset that lacks its logarithm, and counts that are not whole."""
    notes = []
    if not data.counted.all():
        lack = "no trials or a weight of zero" if isinstance(family, Binomial) else "zero weight"
        notes.append(f"With {lack}, {frame.name_rows(~data.counted)} cannot count in the fit.")
    offsets = [frame.terms.variables[text] for text in frame.terms.offsets]
    logged = any("log" in piece.value for node in offsets for piece in node.walk())
    if family.link_name == "log" and not logged and np.ptp(data.offset) > _WIDEST_LOG_OFFSET:
        notes.append(
            f"The offset runs from {data.offset.min():g} to {data.offset.max():g}, and is added to "
            "the logarithm of the mean. For a rate, write it as in offset(log(effort))."
        )
    if family.scaled:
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
