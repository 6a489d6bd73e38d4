import numpy as np
import pandas as pd

from tests.escapement.rivers import rod_rivers, rows
from tests.report.sections.reading import cells, figures_drawn, prose
from tests.risk.counted_rivers import counted_rivers


def test_a_counted_river_is_followed_from_the_nets_to_the_redds(outline_of):
    outline = outline_of(counted_rivers({"Avon": [1.0]}), "North", ["runs"])
    assert outline.headlines("catches") == ["An estimated 800 salmon entered Avon in 2024."]
    assert "nets took 20%, rods killed 20% and 60% lived to spawn" in prose(outline)
    assert cells(outline, "runs-salmon") == [["Avon", "800", "600", "1.20", "Count"]]
    assert cells(outline, "run-fates-fish") == [["Avon", "200", "200", "0", "600"]]


def test_a_default_rate_and_each_awkward_year_are_owned_up_to(outline_of):
    catches = rows("river retained", ["Blank", 0], ["Closed", 0], ["Usk", 100])
    effort = rows("river effort", ["Blank", 400], ["Closed", 0])
    outline = outline_of(rod_rivers(catches, effort=effort), "North", ["runs"])
    assert "entered 2 of the 3 rivers" in outline.headlines("catches")[0]
    assert "in Blank and Usk, so a default of 25% is used" in prose(outline)
    assert "Closed: the fishery was closed" in prose(outline)
    assert outline.left_out["Runs and escapement"][0].startswith("Closed has no count")


def test_the_1993_summary_has_the_check_against_counts_and_the_classes(outline_of, england_wales):
    outline = outline_of(england_wales, None, ["runs", "rod_fishery"])
    assert cells(outline, "runs-salmon-by-region")[-1][:3] == ["Total", "52", "6"]
    assert "each of the 6 counted rivers was estimated as if it had no counter" in prose(outline)
    classes = np.array([row[1:] for row in cells(outline, "rod-classes-by-region")], dtype=int)
    assert classes.sum(axis=0).tolist() == [10, 10, 10, 10, 12]
    assert "never the escapement" in prose(outline)
    assert set(figures_drawn(outline)) == {
        *("run-fates", "run-uncertainty", "runs-against-counts", "expected-catch")
    }


def test_trends_are_reported_where_rivers_cannot_be_classed(outline_of):
    years = pd.DataFrame({"year": range(2015, 2025), "river": "Avon"})
    catches = years.assign(retained=[100] * 5 + [40] * 5)
    data = rod_rivers(catches, effort=years.assign(effort=500))
    outline = outline_of(data, "North", ["rod_fishery"])
    assert "All three agree that the run fell." in prose(outline)
    _, period, _, constant, _, trend = cells(outline, "run-trends")[0]
    assert (period, constant, trend) == ("2015 to 2024", "−60%", "Down")
    assert "parr_index" in " ".join(outline.parts[0].content.method)
    assert figures_drawn(outline) == ["run-trend-scenarios"]
