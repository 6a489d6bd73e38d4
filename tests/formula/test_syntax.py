"""A formula is read as R reads it, is never run, and is refused with a caret where it is wrong."""

import contextlib
import itertools
import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import catchstats as cs
from catchstats.formula.syntax import number_text, parse, quote_name
from catchstats.formula.terms import read_terms, updated_terms

VARIABLES = st.sampled_from(["a", "b", "c", "log(d)", "`rod days`", "(e > 1)", "I(a^2)"])
RIGHT_SIDES = st.recursive(
    VARIABLES,
    lambda side: st.builds("({} {} {})".format, side, st.sampled_from([*"+*:/", "%in%"]), side),
    max_leaves=6,
)
PIECES = [*"+-*/:^~(),.01!|<=`'", "%in%", "flow", "month", "log(", "factor(", "poly(", "c(", "I("]
PIECES += ["cut(", "ns(", "offset(", "C(", "NULL", "NA", "'x'", "2", "x =", " "]


def term_sets(right):
    return {frozenset(term) for term in read_terms(f"y ~ {right}", []).terms}


def test_random_formulas_have_the_columns_that_r_gives_them(logbook, r_results):
    book = logbook.dropna().query("hooked > 0")
    for formula, columns in r_results["columns"].items():
        assert list(cs.fit(formula, book, quiet=True).coefficients()["term"]) == columns, formula


@given(RIGHT_SIDES)
def test_a_formula_as_printed_reads_back_as_itself(right):
    printed = parse(f"y~{right}").text
    assert parse(printed).text == printed


@given(RIGHT_SIDES, RIGHT_SIDES)
def test_the_operators_obey_their_definitions(a, b):
    assert term_sets(f"{a} * {b}") == term_sets(f"{a} + {b} + {a}:{b}")
    assert term_sets(f"({a} + {b})^2") == term_sets(f"({a} + {b}) * ({a} + {b})")
    assert term_sets(f"{a} + {b} - {b}") == term_sets(a) - term_sets(b)


@given(RIGHT_SIDES)
def test_terms_come_in_order_of_degree_and_survive_an_update(right):
    terms = read_terms(f"y ~ {right}", [])
    assert [len(term) for term in terms.terms] == sorted(len(term) for term in terms.terms)
    assert term_sets(updated_terms(terms, ". ~ .").expanded()[4:]) == term_sets(right)


@given(st.text(min_size=1).filter(lambda name: "`" not in name))
def test_any_name_can_be_written_in_backticks(name):
    node = parse(quote_name(name))
    assert (node.kind, node.value) == ("name", name)


@given(st.floats(0, allow_infinity=False))
def test_a_number_is_printed_to_fifteen_figures(value):
    assert math.isclose(float(number_text(value / 2)), value / 2, rel_tol=1e-14)


@settings(max_examples=400)
@given(right=st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12))
def test_any_text_is_fitted_or_refused_as_bad_input(right, one_river):
    closed = right + ")" * (right.count("(") - right.count(")"))
    with contextlib.suppress(cs.InputError):
        assert cs.fit(f"catch ~ {closed}", one_river, quiet=True).n <= len(one_river)


@pytest.mark.parametrize(
    ("formula", "words", "marked"),
    [
        ("catch ~ log(flwo)", "Did you mean 'flow'", "flwo"),
        ("catch ~ rod_days", "Did you mean `rod days`", "rod_days"),
        ("catch ~ rod days", "backticks", "days"),
        ("1SW ~ flow", "`1SW`", "1SW"),
        ("catch ~ flow + (1|year)", "Random effects such as (1 | year)", "1|year"),
        ("catch ~ s(flow)", "s() is not supported. Smooth", "s(flow)"),
        ("catch ~ mgcv::te(flow, Q)", "Smooth terms", "mgcv::te(flow, Q)"),
        ("catch ~ Error(year)", "Error() is not supported", "Error(year)"),
        ("catch ~ factr(year)", "Did you mean factor()", "factr(year)"),
        ("catch ~ log(flow", "never closed", "("),
        ("catch ~ table$flow", "Indexing", "$"),
        ("catch = flow", "Write ~", "="),
        ("catch ~ flow ~ Q", "only one ~", "catch ~ flow ~ Q"),
        ("catch ~ 'flow'", "Quotes make text", "'flow'"),
        ("catch ~ flow/10", "I(flow / 10)", "10"),
        ("catch ~ 1/flow", "I(1/flow)", "1/flow"),
        ("catch ~ flow^0.5", "I(flow^0.5)", "0.5"),
        ("catch ~ month %in% c(3, 4)", "I(month %in% c(3, 4))", "month %in% c(3, 4)"),
        ("catch ~ ns(flow, fd = 3)", "no argument 'fd'", "3"),
        ("catch ~ relevel(factor(month), '1')", "no level '1'", "relevel(factor(month), '1')"),
        ("catch ~ format(year, '%Y')", "takes dates", "year"),
    ],
)
def test_a_fault_is_named_and_has_a_caret_under_it(formula, words, marked, one_river):
    with pytest.raises(cs.InputError) as refusal:
        cs.fit(formula, one_river)
    problem, line, carets = str(refusal.value).splitlines()
    assert words in problem
    assert line[carets.index("^") : len(carets)] == marked


@pytest.mark.parametrize(
    "term", ["open('made', 'w')", "I(open('made', 'w'))", "np.save('made', flow)", "eval('1')"]
)
def test_python_in_a_formula_is_not_run(term, one_river, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(cs.InputError, match="is not supported"):
        cs.fit(f"catch ~ {term}", one_river)
    assert not list(tmp_path.iterdir())


MANY = [f"I(flow + {i})" for i in range(40)]


@pytest.mark.parametrize(
    ("right", "limit"),
    [
        ("(" * 5000 + "flow" + ")" * 5000, "limit of 50 deep"),
        ("log(" * 60 + "flow" + ")" * 60, "limit of 50 deep"),
        ("flow + " * 3000 + "Q", "limit of 20,000"),
        ("*".join(MANY), "limit of 2,000 terms"),
        (f"({'+'.join(MANY)})^40", "limit of 2,000 terms"),
        ("factor(flow) * factor(Q) * factor(C)", "limit of 5,000"),
        ("poly(flow, 1e9)", "limit of 25"),
        ("ns(flow, 1e6)", "limit of 200"),
        ("I(month %in% 1:1e9)", "10,000 steps"),
    ],
    ids=itertools.count(),
)
def test_a_formula_beyond_a_limit_is_refused_by_that_limit(right, limit, one_river):
    with pytest.raises(cs.InputError, match=limit):
        cs.fit(f"catch ~ {right}", one_river)


def test_a_long_sum_within_the_limits_is_fitted(one_river):
    long = cs.fit(f"catch ~ I({'+'.join(['flow'] * 1500)})", one_river)
    assert long.deviance == pytest.approx(cs.fit("catch ~ flow", one_river).deviance)


@pytest.mark.parametrize(
    ("patsy", "r"),
    [
        ("np.log(flow) + C(month)", "log(flow) + factor(month)"),
        ("C(year, Treatment(reference=2005))", "relevel(factor(year), '2005')"),
        ("C(month, Sum) + Q('rod days')", "C(factor(month), contr.sum) + `rod days`"),
        ("I(flow ** 2) + np.where(flow > 9, 1, 0)", "I(flow^2) + ifelse(flow > 9, 1, 0)"),
    ],
)
def test_the_spellings_of_patsy_mean_what_those_of_r_do(patsy, r, one_river):
    tables = (cs.fit(f"catch ~ {right}", one_river).coefficients() for right in (patsy, r))
    pd.testing.assert_frame_equal(*(table.drop(columns="term") for table in tables))


def test_a_column_may_have_the_name_of_a_function(one_river):
    table = one_river.assign(I=one_river["mean_kg"], log=one_river["1SW"])
    model = cs.fit("catch ~ I + I(Q^2) + C + C(month) + Q + log(log + 1)", table, quiet=True)
    assert model.predictors == ("I", "Q", "C", "month", "log")
