"""Read R's expression syntax into a tree, and write it back as R would. Nothing is run."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from catchstats.foundation.errors import InputError

MOST_CHARACTERS = 20_000
MOST_NESTING = 50

_TOKEN = re.compile(
    r"""(?P<space>\s+|\#[^\n]*)
      | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?L?)(?![\w.])
      | (?P<name>(?:[A-Za-z]+::)?(?:[^\W\d]|\.)[\w.]*)
      | (?P<quoted>`[^`]+`)
      | (?P<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')
      | (?P<operator>%[^%\s]*%|\*\*|[<>=!]=|&&|\|\||[-+*/^:~<>!&|(),=])""",
    re.VERBOSE,
)
_PLAIN_NAME = re.compile(r"(?:[^\W\d_]|\.(?!\d))[\w.]*")
_RESERVED = {"if", "else", "for", "in", "while", "repeat", "function", "next", "break"}
_LITERALS = {"TRUE", "FALSE", "True", "False", "NA", "Inf", "NULL"}

# How tightly each operator binds, from R's ?Syntax.
_COMPARISONS = dict.fromkeys(["<", ">", "<=", ">=", "==", "!="], 5)
_INFIX = {"~": 1, "|": 2, "||": 2, "&": 3, "&&": 3, **_COMPARISONS, "+": 6, "-": 6, "*": 7, "/": 7}
_INFIX |= {"%in%": 8, "%%": 8, "%/%": 8, ":": 9, "^": 11}
_PREFIX = {"~": 1, "!": 4, "+": 10, "-": 10}
_UNSPACED = {"/", "^", ":", "%%", "%/%"}

Kind = Literal["name", "number", "string", "literal", "call", "operator"]


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """One piece of a formula.

    `value` is the name, constant, function or operator; brackets are the operator ``(``.
    `text` is the piece as R prints it, which is how terms are named and told apart.
    """

    kind: Kind
    value: str
    text: str
    source: str
    start: int
    end: int
    arguments: tuple["Node", ...] = ()
    keywords: tuple[str, ...] = ()

    def fault(self, problem: str) -> InputError:
        """An error that points at this piece."""
        return _fault(problem, self.source, self.start, self.end)

    def is_operator(self, *symbols: str) -> bool:
        return self.kind == "operator" and self.value in symbols

    def walk(self) -> list["Node"]:
        """This piece and all those inside it, in written order."""
        found, waiting = [], [self]
        while waiting:
            found.append(waiting.pop())
            waiting.extend(reversed(found[-1].arguments))
        return found


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def _fault(problem: str, source: str, start: int, end: int) -> InputError:
    left = max(0, start - 70)
    line = re.sub(r"\s", " ", source[left : start + 90])
    carets = "^" * max(1, min(end - start, 90))
    return InputError(f"{problem}\n    {line}\n    {' ' * (start - left)}{carets}")


def quote_name(name: str) -> str:
    """A column's name as a formula must write it: in backticks unless it is a plain word."""
    plain = _PLAIN_NAME.fullmatch(name) and name not in _RESERVED and name not in _LITERALS
    return name if plain else f"`{name}`"


def number_text(value: float) -> str:
    """A number as R prints it: 15 figures at most, in the shorter of the two notations."""
    if value in (float("inf"), float("-inf")):
        return "Inf" if value > 0 else "-Inf"
    mantissa, exponent = f"{value:.14e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    figures = sum(character.isdigit() for character in mantissa)
    fixed = f"{value:.{max(0, figures - 1 - int(exponent))}f}"
    scientific = f"{mantissa}e{exponent}"
    return fixed if len(fixed) <= len(scientific) else scientific


def _tokens(source: str) -> list[_Token]:
    tokens, position = [], 0
    while position < len(source):
        if not (match := _TOKEN.match(source, position)):
            raise _unreadable(source, position)
        if match.lastgroup != "space":
            text = "^" if match.group() == "**" else match.group()
            tokens.append(_Token(str(match.lastgroup), text, *match.span()))
        position = match.end()
    return [*tokens, _Token("end", "", len(source), len(source) + 1)]


def _unreadable(source: str, position: int) -> InputError:
    character = source[position]
    if word := re.match(r"\d[\w.]*", source[position:]):
        problem = f"A name that starts with a digit needs backticks: `{word.group()}`."
        return _fault(problem, source, position, position + word.end())
    if character in "`'\"":
        problem = f"This {character} is never closed."
    elif character in "$[":
        problem = (
            f"Indexing with {character} is not supported. Name the table's columns directly, "
            "and write a list of values as c(1, 2)."
        )
    else:
        problem = f"A formula cannot hold {character!r}. Put a name that has it in backticks."
    return _fault(problem, source, position, position + 1)


class _Parser:
    """Precedence climbing: an operand takes each operator that binds tighter than its context."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.waiting = _tokens(source)[::-1]
        self.depth = 0

    @property
    def ahead(self) -> _Token:
        return self.waiting[-1]

    def fault(self, problem: str, token: _Token) -> InputError:
        return _fault(problem, self.source, token.start, token.end)

    def expression(self, context: int = 0) -> Node:
        self.depth += 1
        if self.depth > MOST_NESTING:
            problem = f"The formula is nested beyond the limit of {MOST_NESTING} deep. Simplify it."
            raise self.fault(problem, self.ahead)
        left = self.operand()
        while (binding := _INFIX.get(self.ahead.text, 0)) > context:
            symbol = self.waiting.pop().text
            right = self.expression(binding - 1 if symbol == "^" else binding)
            gap = "" if symbol in _UNSPACED else " "
            text = f"{left.text}{gap}{symbol}{gap}{right.text}"
            left = Node("operator", symbol, text, self.source, left.start, right.end, (left, right))
        self.depth -= 1
        return left

    def operand(self) -> Node:
        token = self.waiting.pop()
        if token.text in _PREFIX:
            inner = self.expression(_PREFIX[token.text])
            text = token.text + inner.text
            return Node("operator", token.text, text, self.source, token.start, inner.end, (inner,))
        if token.text == "(":
            inner = self.expression()
            end = self.close(token)
            return Node("operator", "(", f"({inner.text})", self.source, token.start, end, (inner,))
        if token.kind == "name" and self.ahead.text == "(":
            return self.call(token)
        return self.leaf(token)

    def leaf(self, token: _Token) -> Node:
        place = (self.source, token.start, token.end)
        if token.kind == "number":
            value = token.text.removesuffix("L")
            return Node("number", value, number_text(float(value)), *place)
        if token.kind == "string":
            value = re.sub(r"\\(.)", r"\1", token.text[1:-1])
            escaped = value.replace("\\", "\\\\").replace('"', '\\"')
            return Node("string", value, f'"{escaped}"', *place)
        if token.text in _LITERALS:
            return Node("literal", token.text.upper(), token.text, *place)
        if token.kind in ("name", "quoted"):
            name = token.text.strip("`")
            return Node("name", name, quote_name(name), *place)
        found = "the formula ends" if token.kind == "end" else f"found {token.text!r}"
        raise self.fault(f"Expected a column, a number or a function, but {found}.", token)

    def call(self, function: _Token) -> Node:
        opening = self.waiting.pop()
        arguments, keywords = [], []
        while self.ahead.text != ")" and self.ahead.kind != "end":
            keyword = ""
            if self.ahead.kind in ("name", "quoted") and self.waiting[-2].text == "=":
                keyword = self.waiting.pop().text.strip("`")
                self.waiting.pop()
            keywords.append(keyword)
            arguments.append(self.expression())
            if self.ahead.text != ",":
                break
            self.waiting.pop()
        place = (self.source, function.start, self.close(opening))
        written = (
            f"{quote_name(keyword)} = {argument.text}" if keyword else argument.text
            for keyword, argument in zip(keywords, arguments, strict=True)
        )
        text = f"{function.text}({', '.join(written)})"
        if function.text == "Q" and [argument.kind for argument in arguments] == ["string"]:
            return Node("name", arguments[0].value, text, *place)  # patsy's backticks
        name = re.sub(r"^(np\.|numpy\.|base::|stats::|splines::|mgcv::)", "", function.text)
        return Node("call", name, text, *place, tuple(arguments), tuple(keywords))

    def close(self, opening: _Token) -> int:
        if self.ahead.kind == "end":
            raise self.fault("This bracket is never closed.", opening)
        if self.ahead.text != ")":
            raise self.unexpected()
        return self.waiting.pop().end

    def unexpected(self) -> InputError:
        token = self.ahead
        if token.text == ")":
            return self.fault("This bracket was never opened.", token)
        if token.text == "=":
            return self.fault(
                "Unexpected '='. Write ~ after the response, or == to compare.", token
            )
        if token.text.startswith("%"):
            return self.fault(f"The operator {token.text} is not supported.", token)
        return self.fault(
            f"Expected an operator such as + before {token.text!r}. "
            "A name with a space needs backticks: `rod days`.",
            token,
        )


@lru_cache(maxsize=128)
def parse(source: str) -> Node:
    """The tree of a formula or of one expression."""
    if len(source) > MOST_CHARACTERS:
        raise InputError(
            f"The formula has {len(source):,} characters, beyond the limit of "
            f"{MOST_CHARACTERS:,}. Write . for all the other columns."
        )
    parser = _Parser(source)
    tree = parser.expression()
    if parser.ahead.kind != "end":
        raise parser.unexpected()
    return tree
