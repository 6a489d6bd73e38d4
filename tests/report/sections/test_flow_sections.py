import io

import pytest

from benchmarks.flow_rivers import Conditions, simulate
from catchstats.catch.selection import choose_rivers
from catchstats.report.blocks import Bullets, Caution, Paragraph

SECTIONS = ["flow_index", "performance"]
FALLING = Conditions(trend=-0.15, flow_trend=0.2, year_noise=0.02, noise=0.1)


@pytest.fixture
def report(outline_of):
    return lambda data, region="Simulated": outline_of(data, region, SECTIONS)


def prose(outline):
    blocks = [block for part in outline.parts for block in part.content.body]
    sentences = [block.text for block in blocks if isinstance(block, Paragraph | Caution)]
    alerts = [item for block in blocks if isinstance(block, Bullets) for item in block.items]
    return " ".join([*sentences, *alerts])


def test_a_fall_hidden_by_flow_reaches_the_headlines(report):
    outline = report(simulate(FALLING, 1, seed=1)[0])
    fall = "The flow-adjusted salmon catch fell on river 000 from 2010 to 2019."
    assert outline.headlines("catches")[0] == fall
    assert "not those that survive to spawn" in prose(outline)


def test_a_collapse_reaches_the_alerts_and_the_headlines(report):
    outline = report(simulate(Conditions(trend=0, fall=0.8, fall_years=2), 1, seed=1)[0])
    assert "below what flows predict for salmon on river 000" in outline.headlines("catches")[-1]
    assert "2019 was below its band" in prose(outline)


def test_alerts_that_the_body_has_no_room_for_are_in_the_annex(report):
    collapse = Conditions(years=12, trend=0, year_noise=0, fall=0.95, fall_years=1)
    tables = {table.name: table for table in report(simulate(collapse, 2, seed=1)[0]).results}
    assert tables["performance-alerts"].rows["alert"].str.contains("below its band").sum() == 16


def test_the_year_means_use_the_datasets_formula(report):
    formula = "sqrt(catch) ~ log(flow) + factor(month) + factor(year)"
    outline = report(simulate(FALLING, 1, seed=1)[0].with_assumptions(flow_formula=formula))
    tables = {table.name: table for table in outline.results}
    assert tables["flow-slopes"].rows["term"].tolist() == ["log(flow)"]
    assert len(tables["year-means-by-year"].rows) == 20


def test_every_river_of_a_large_region_has_its_year_means_drawn(report):
    outline = report(simulate(Conditions(years=4), 14, seed=1)[0])
    drawn = [f.draw.args[0]["river"].nunique() for f in outline.figures if "year-means" in f.name]
    assert drawn == [12, 2]
    assert "too few years for a trend" in prose(outline)
    assert "8 years" in outline.not_assessed["Performance bands"][0]


@pytest.mark.parametrize("region", ["Simulated", None])
def test_flows_that_end_before_the_report_year_make_no_headline(report, region):
    data = simulate(FALLING, 1, seed=1)[0]
    outline = report(data.with_tables(flows=data.until(2015).flows), region)
    assert outline.headlines("catches") == []
    assert "end in 2015" in prose(outline)


def test_a_dataset_without_flows_is_told_what_to_add(report, england_wales):
    assert "flows.csv" in report(england_wales, None).not_assessed["Catch and flow"][0]


def test_a_region_with_a_counter_draws_and_names_its_ungauged_river(report, demo):
    outline = report(choose_rivers(demo, ["Aldwen", "Eskel"]), "Northern Fells")
    assert outline.left_out["Catch and flow"] == ["Eskel has no flows."]
    assert "follows the counted run" in prose(outline)
    for figure in outline.figures:
        figure.draw().savefig(io.BytesIO(), dpi=30)
