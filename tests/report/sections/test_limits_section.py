"""The reports' section on conservation limits."""

import pandas as pd
import pytest

from catchstats.inputs import Dataset
from catchstats.report.blocks import Caution, Figure, Paragraph, Table
from catchstats.report.section import Scope, Workings
from catchstats.report.sections.limits import SECTION


@pytest.fixture(scope="module")
def w65(england_wales):
    return Workings(england_wales.with_assumptions(limit_draws=100), 1993)


def content(workings, region=None):
    return SECTION.show(workings.result(SECTION), Scope(workings.data, workings.year, region))


def blocks(content, kind):
    return [block for block in content.body if isinstance(block, kind)]


def invented(count=1, **biology):
    names = pd.DataFrame({"river": [f"River {n:02}" for n in range(count)]})
    return Dataset.from_tables(
        assumptions={"limit_draws": 100},
        rivers=names.assign(region="North"),
        habitat=names.assign(altitude_class="C", stream_order=2, length_m=10_000),
        biology=names.assign(grilse_share=1, female_share=0.5, fecundity=5000, **biology),
    )


def test_a_region_shows_each_rivers_limit_and_curve_as_provisional(w65):
    welsh = content(w65, "Welsh")
    limits = blocks(welsh, Table)[0].rows.set_index("river")
    panels = [river for figure in blocks(welsh, Figure) for river in figure.draw.args[0]["river"]]
    assert limits.loc["Mawddach", "eggs_per_100m2"] == pytest.approx(545, rel=0.004)
    assert panels == list(limits.index) == [fact.river for fact in welsh.facts]
    assert "not an official limit" in blocks(welsh, Caution)[0].text


def test_the_national_table_adds_up_the_regions(w65):
    totals = blocks(content(w65), Table)[0].rows.set_index("region")
    welsh = blocks(content(w65, "Welsh"), Table)[0].rows
    assert totals.loc["Total", "rivers"] == 75
    assert totals.loc["Welsh", "limit_eggs"] == pytest.approx(welsh["limit_eggs"].sum())


def test_the_demo_shows_a_stated_limit_beside_its_curve(demo):
    moors = content(Workings(demo.with_assumptions(limit_draws=100), 2024), "Southern Moors")
    facts = {fact.river: fact.value for fact in moors.facts}
    lines = blocks(moors, Figure)[0].draw().legends[0].get_texts()
    assert facts["Varne"].startswith("7.82 million eggs (5.86 to 10.4)")
    assert {"Stated limit", "Replacement line", "Maximum gain"} <= {t.get_text() for t in lines}


def test_a_lone_stated_limit_has_no_curve_interval_or_caution():
    limits = pd.DataFrame({"river": ["River 00"], "limit_eggs": [250_000]})
    north = content(
        Workings(Dataset.from_tables(rivers=invented().rivers, limits=limits), 0), "North"
    )
    paragraph, table = north.body
    assert paragraph.text == "The conservation limit for River 00 is 250,000 eggs."
    assert not table.notes


def test_equal_limits_have_no_range_and_a_huge_region_has_few_pages():
    north = content(Workings(invented(60), 0), "North")
    assert "range" not in blocks(north, Paragraph)[0].text
    assert len(blocks(north, Figure)) == 5


def test_a_stock_that_may_not_replace_itself_gets_a_caution():
    north = content(Workings(invented(grilse_survival=0.021), 0), "North")
    assert "River 00 may be unable to replace" in blocks(north, Caution)[-1].text


def test_a_stock_that_cannot_replace_itself_gets_a_reason_and_no_figure():
    north = content(Workings(invented(grilse_survival=0.01), 0), "North")
    assert not north.body
    assert "cannot replace itself" in north.skipped[0].reason
