"""A function's arguments, matched to its parameters as R matches them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from catchstats.formula.scope import Scope
from catchstats.formula.syntax import Node
from catchstats.formula.values import Factor, Floats, Numbers, Value, as_factor
from catchstats.foundation.errors import InputError, suggestion


@dataclass(frozen=True)
class Call:
    """One use of a function in a formula. `rest` holds what R's ``...`` would."""

    node: Node
    scope: Scope
    evaluate: Callable[[Node], Value]
    given: dict[str, Node]
    rest: list[Node]

    def __contains__(self, parameter: str) -> bool:
        return parameter in self.given

    def fault(self, problem: str, parameter: str = "") -> InputError:
        return self.given.get(parameter, self.node).fault(problem)

    def argument(self, parameter: str) -> Node:
        if parameter not in self.given:
            raise self.fault(f"{self.node.value}() needs its argument {parameter!r}.")
        return self.given[parameter]

    def written(self) -> list[tuple[str, str]]:
        """Each keyword and argument as typed, which shows a NULL that `given` leaves out."""
        return list(zip(self.node.keywords, (a.text for a in self.node.arguments), strict=True))

    def value(self, parameter: str = "x") -> Value:
        return self.evaluate(self.argument(parameter))

    def single(self, node: Node) -> Value:
        """An argument that must not be a matrix."""
        value = self.evaluate(node)
        if isinstance(value, Numbers) and value.values.ndim > 1:
            raise node.fault(f"{self.node.value}() takes one column here, and this has several.")
        return value

    def recycled(self, nodes: list[Node]) -> list[Value]:
        """Arguments at one length, where each is a whole column or a single value."""
        values = [self.single(node) for node in nodes]
        size = max((len(value) for value in values), key=lambda length: length != 1, default=0)
        if not values or any(len(value) not in (1, size) for value in values):
            raise self.fault(f"{self.node.value}() takes columns or single values.")
        return [v if len(v) == size else v.take(np.zeros(size, dtype=np.intp)) for v in values]

    def all_numbers(self, nodes: list[Node]) -> list[Floats]:
        pairs = zip(self.recycled(nodes), nodes, strict=True)
        return [self.scope.numbers(value, node) for value, node in pairs]

    def column(self, parameter: str = "x") -> Value:
        return self.single(self.argument(parameter))

    def numbers(self, parameter: str = "x") -> Floats:
        return self.scope.numbers(self.column(parameter), self.given[parameter])

    def factor(self, parameter: str = "x") -> Factor:
        return as_factor(self.column(parameter))

    def labels(self, parameter: str) -> list[str]:
        return self.factor(parameter).labels()

    def number(self, parameter: str, default: float) -> float:
        if parameter not in self:
            return default
        values = self.numbers(parameter)
        if len(values) != 1 or not np.isfinite(values[0]):
            raise self.fault(f"{parameter} must be one number.", parameter)
        return float(values[0])

    def whole(self, parameter: str, default: int, low: int, high: int) -> int:
        value = self.number(parameter, default)
        if value % 1 or not low <= value <= high:
            problem = f"{parameter} must be a whole number from {low} to the limit of {high:,}."
            raise self.fault(problem, parameter)
        return int(value)

    def flag(self, parameter: str, default: bool = False) -> bool:
        return bool(self.number(parameter, default))

    def remember(self, learn: Callable[[], Any]) -> Any:
        return self.scope.remember(self.node.text, learn)

    def finite(self, values: Floats) -> Floats:
        """The values to learn from: those present, none of which may be infinite."""
        if (infinite := np.isinf(values)).any():
            raise self.fault(
                f"{self.given['x'].text} is infinite in {self.scope.name_rows(infinite)}. "
                "For the logarithm of a zero, add a constant or leave the rows out.",
                "x",
            )
        if np.isnan(values).all():
            raise self.fault(f"{self.given['x'].text} is missing in every row.", "x")
        return values[~np.isnan(values)]


#: A function's parameters, separated by spaces, and the function.
Signature = tuple[str, Callable[[Call], Value]]


def bind(node: Node, parameters: list[str]) -> tuple[dict[str, Node], list[Node]]:
    """Match arguments by name, then by the start of a name, then by position."""
    given: dict[str, Node] = {}
    unnamed = []
    for keyword, argument in zip(node.keywords, node.arguments, strict=True):
        starts = [name for name in parameters if name.startswith(keyword)]
        name = keyword if keyword in parameters or len(starts) != 1 else starts[0]
        if not keyword or (name not in parameters and parameters == ["..."]):
            unnamed.append(argument)
        elif name not in parameters:
            cure = suggestion(keyword, [name for name in parameters if name != "..."])
            raise argument.fault(f"{node.value}() has no argument {keyword!r} here. {cure}")
        elif name in given:
            raise argument.fault(f"{node.value}() is given {name!r} twice.")
        else:
            given[name] = argument
    for name in parameters:
        if name == "...":
            break
        if name not in given and unnamed:
            given[name] = unnamed.pop(0)
    if unnamed and "..." not in parameters:
        raise unnamed[0].fault(f"{node.value}() has too many arguments.")
    return {name: value for name, value in given.items() if value.text != "NULL"}, unnamed
