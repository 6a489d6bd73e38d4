"""Expand a formula's operators into an ordered list of terms (Wilkinson and Rogers 1973)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

from catchstats.formula.syntax import Node, parse, quote_name
from catchstats.foundation.errors import InputError

MOST_TERMS = 2_000

_EXAMPLE = "catch ~ log(flow) + factor(month)"


@dataclass(frozen=True, eq=False)
class Terms:
    """What a formula asks for.

    `variables` are the expressions on the right, in order of first mention, including those that
    were taken out again: as in R, a row that lacks one is still dropped. Each of `terms` lists
    the variables that it multiplies. `dot_columns` are those that a ``.`` stood for, and
    `idle` is whatever a minus sign tried to take out although it was not there.
    """

    text: str
    response: Node
    variables: dict[str, Node]
    terms: tuple[tuple[str, ...], ...]
    offsets: tuple[str, ...]
    intercept: bool
    dot_columns: tuple[str, ...]
    idle: tuple[str, ...]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(":".join(term) for term in self.terms)

    @property
    def predictors(self) -> list[str]:
        """The variables that some term uses."""
        used = {variable for term in self.terms for variable in term}
        return [variable for variable in self.variables if variable in used]

    @property
    def notes(self) -> list[str]:
        """What the formula says to no effect."""
        notes = [
            f"Taking out {text} changes nothing, since it is not a term. Check how it is written."
            for text in self.idle
        ]
        if self.response.text in self.variables:
            notes.append("The response is also on the right of the ~, where it cannot be a term.")
        return notes

    def expanded(self) -> str:
        """The formula with every term written out."""
        written = {  # Without its brackets, flow > 10 would take in the terms beside it.
            text: f"({text})" if node.kind == "operator" else text
            for text, node in self.variables.items()
        }
        terms = [":".join(written[text] for text in term) for term in self.terms]
        right = " + ".join([*terms, *self.offsets]) or "1"
        return f"{self.response.text} ~ {right}{'' if self.intercept else ' - 1'}"


class _Expansion:
    """A term is held as an integer with one bit for each variable, so ``:`` is a bitwise or."""

    def __init__(self, others: Sequence[str]) -> None:
        self.others = others
        self.variables: dict[str, Node] = {}
        self.bits: dict[str, int] = {}
        self.intercept = True
        self.dot_columns: tuple[str, ...] = ()
        self.idle: list[str] = []

    def expand(self, node: Node, adding: bool = True) -> list[int]:
        # A long sum leans left, so following that side in a loop keeps the recursion shallow.
        steps = []
        while node.is_operator("+", "-", "*", ":", "/", "%in%", "^") and len(node.arguments) == 2:
            steps.append(node)
            node = node.arguments[0]
        terms = self.operand(node, adding)
        for step in reversed(steps):
            terms = _distinct(self.apply(step, terms, adding), step)
        return terms

    def apply(self, step: Node, left: list[int], adding: bool) -> Iterable[int]:
        if step.value == "^":
            return _power(left, step)
        if step.value in ("*", "/") and not left:
            raise step.fault(
                f"Outside I(), {step.value} crosses terms, and there is none on its left. "
                f"For arithmetic, write I({step.text})."
            )
        if step.value == "%in%" and step.arguments[1].text.startswith("c("):
            raise step.fault(f"Outside I(), %in% nests terms. To test, write I({step.text}).")
        right = self.expand(step.arguments[1], adding != (step.value == "-"))
        match step.value:
            case "+":
                return left + right
            case "-":
                removed = set(right)
                if removed and removed.isdisjoint(left) and not self.dot_columns:
                    self.idle.append(step.arguments[1].text)
                return [term for term in left if term not in removed]
            case ":":
                return _crossed(left, right, step)
            case "*":
                return left + right + _crossed(left, right, step)
            case "/":
                return left + _crossed([reduce(or_, left, 0)], right, step)
        return _crossed(left, [reduce(or_, right, 0)], step)

    def operand(self, node: Node, adding: bool) -> list[int]:
        if node.is_operator("(", "+"):
            return self.expand(node.arguments[0], adding)
        if node.is_operator("-"):
            self.expand(node.arguments[0], not adding)
            return []
        if node.kind == "number" and node.text in ("0", "1"):
            self.intercept = (node.text == "1") == adding
            return []
        if node.kind == "name" and node.value == ".":
            place, self.dot_columns = (node.source, node.start, node.end), tuple(self.others)
            columns = (Node("name", name, quote_name(name), *place) for name in self.others)
            return _distinct(map(self.bit, columns), node)
        _refuse_non_variable(node)
        return [self.bit(node)]

    def bit(self, node: Node) -> int:
        self.variables.setdefault(node.text, node)
        return self.bits.setdefault(node.text, 1 << len(self.bits))


def _refuse_non_variable(node: Node) -> None:
    if node.is_operator("|", "||"):
        raise node.fault(
            f"Random effects such as ({node.text}) are not supported. Fit the group as a factor, "
            "use model.robust('cluster', by=...), or fit each group with cs.fit_each."
        )
    if node.is_operator("~"):
        raise node.fault("A formula has only one ~.")
    if node.kind == "string":
        raise node.fault(f"Quotes make text. Write a column as {quote_name(node.value)}.")
    if node.kind in ("number", "literal"):
        raise node.fault(
            f"{node.text} cannot be a term. Only 0 and 1 can, for the intercept. "
            "Arithmetic goes inside I(), as in I(flow / 10)."
        )


def _distinct(terms: Iterable[int], node: Node) -> list[int]:
    kept: dict[int, None] = {}
    for term in terms:
        kept[term] = None
        if len(kept) > MOST_TERMS:
            raise node.fault(
                f"The formula expands beyond the limit of {MOST_TERMS:,} terms. Cross fewer "
                "variables, or keep to two-way interactions with (a + b + c)^2."
            )
    return list(kept)


def _crossed(left: list[int], right: list[int], node: Node) -> list[int]:
    return _distinct((first | second for first in left for second in right), node)


def _power(base: list[int], node: Node) -> list[int]:
    exponent = node.arguments[1]
    if exponent.kind != "number" or float(exponent.value) < 1 or float(exponent.value) % 1 != 0:
        raise exponent.fault(
            "Outside I(), ^ crosses terms and takes a whole number, as in (a + b)^2. "
            f"For a power, write I({node.text})."
        )
    terms = base
    for _ in range(min(int(float(exponent.value)), len(base)) - 1):
        terms, before = _crossed(base, terms, node), terms
        if terms == before:
            break
    return terms


def split_formula(formula: object) -> Node:
    """The tree of a formula, whose top is its ``~``."""
    if not isinstance(formula, str):
        raise InputError(
            f"The formula must be text such as {_EXAMPLE!r}, not {type(formula).__name__}. "
            "It comes before the table."
        )
    tree = parse(formula)
    if not tree.is_operator("~"):
        raise tree.fault(f"A formula needs a response, a ~ and terms, as in {_EXAMPLE}.")
    if tree.arguments[0].is_operator("~"):
        raise tree.fault("A formula has only one ~.")
    return tree


def read_terms(formula: str, columns: Iterable[object]) -> Terms:
    """The terms of a formula, in R's order: by degree of interaction, then as written."""
    tree = split_formula(formula)
    if len(tree.arguments) == 1:
        raise tree.fault(f"The formula needs a response before the ~, as in {_EXAMPLE}.")
    response, right = tree.arguments
    in_response = {node.value for node in response.walk() if node.kind == "name"}
    expansion = _Expansion([str(name) for name in columns if str(name) not in in_response])
    masks = sorted(expansion.expand(right), key=int.bit_count)
    variables = expansion.variables
    offsets = tuple(
        text for text, node in variables.items() if (node.kind, node.value) == ("call", "offset")
    )
    terms = [tuple(text for text, bit in expansion.bits.items() if bit & mask) for mask in masks]
    kept = tuple(t for t in terms if set(t).isdisjoint(offsets) and t != (response.text,))
    dots, idle = expansion.dot_columns, tuple(expansion.idle)
    return Terms(tree.text, response, variables, kept, offsets, expansion.intercept, dots, idle)


def updated_terms(old: Terms, change: str) -> Terms:
    """The terms that `change` makes of `old`, where ``.`` is what stood on that side."""
    *left, right = split_formula(change).arguments
    old_right = old.expanded().removeprefix(f"{old.response.text} ~ ")
    response = _fill_dots(left[0], old.response.text) if left else old.response.text
    return read_terms(f"{response} ~ {_fill_dots(right, f'({old_right})')}", [])


def _fill_dots(side: Node, filling: str) -> str:
    text = side.source[: side.end]
    for node in reversed(side.walk()):
        if node.kind == "name" and node.value == ".":
            text = text[: node.start] + filling + text[node.end :]
    return text[side.start :]
