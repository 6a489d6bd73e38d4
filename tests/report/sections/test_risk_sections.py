import numpy as np
import pytest

from tests.report.sections.reading import cells, figures_drawn, prose
from tests.risk.counted_rivers import ATTAINMENTS, NOISE, counted_rivers, without


@pytest.fixture
def report(outline_of):
    return lambda data, region="North": outline_of(data, region, ["status", "mixed_stock"])


def test_the_first_page_names_the_rivers_at_risk_and_what_changed(report):
    outline = report(counted_rivers())
    assert outline.headlines("risk")[0].startswith(
        "Of 4 rivers with a salmon status in 2024, 2 are at risk (Dire and Brink) and 1 is "
        "probably at risk (Crash)."
    )
    assert outline.headlines("change") == [
        "Since 2023, salmon status has worsened for Crash. It stayed the same for 3 rivers."
    ]
    assert [figure.value for figure in outline.key_figures] == ["3 of 4"]
    assert "Crash went from probably not at risk in 2023 to probably at risk" in prose(outline)
    worst, *_, best = cells(outline, "status")
    assert worst == ["Dire", "At risk", "<1%", "Same", "At risk", "31%", "Count"]
    assert best[:2] == ["Ample", "Not at risk"]
    assert figures_drawn(outline) == ["status-trends-1", "fishery-1"]


def test_the_national_summary_counts_each_regions_rivers(report):
    data = counted_rivers()
    data = data.with_tables(rivers=data.rivers.assign(region=["North", "South", "South", "South"]))
    outline = report(data, None)
    assert cells(outline, "status-by-region") == [
        ["North", "0", "0", "0", "1"],
        ["South", "2", "1", "0", "0"],
        ["Total", "2", "1", "0", "1"],
    ]
    assert [row[0] for row in cells(report(data), "fishery-1")] == ["Brink", "Ample"]
    assert figures_drawn(outline) == ["status-by-river", "status-by-year", "fishery-1"]


def test_one_river_is_spoken_of_by_its_name(report):
    data = counted_rivers({"r1": ATTAINMENTS["Ample"]})
    outline = report(data.with_tables(rivers=data.rivers.assign(name="Ample")))
    assert outline.headlines("risk")[0].startswith("Ample is not at risk in 2024, with a prob")
    assert "r1" not in prose(outline)
    assert "What it would take" not in str(outline.parts[0].content.body)


def test_one_year_gives_the_three_schemes_and_the_cut_on_paper(report):
    outline = report(counted_rivers({"Short": [0.8], "Far": [0.5], "Well": [1.1]}))
    assert "2 fell short of the conservation limit" in outline.headlines("risk")[0]
    assert outline.headlines("change") == []
    assert cells(outline, "shortfalls") == [
        ["Far", "+100%", "600,000", "300", "40%", "A closure supplies 67%"],
        ["Short", "+25%", "240,000", "120", "40%", "Cut the kill by 38%"],
    ]
    assert figures_drawn(outline) == ["status-attainment", "fishery-1"]


def test_one_year_says_which_rivers_are_clear_of_the_limit_and_which_are_in_doubt(outline_of):
    levels = {"Far": [0.5], "Short": [0.95], "Over": [1.05], "Well": [2]}
    data = counted_rivers(levels, eggs_per_spawner_cv=0.1)
    unknown = (data.catches["river"] == "Far") & (data.catches["method"] == "net")
    data = data.with_tables(
        rivers=data.rivers.assign(region=["North", "North", "North", "South"]),
        catches=data.catches.assign(retained=data.catches["retained"].mask(unknown)),
    )
    outline = outline_of(data, None, ["status"])
    assert outline.headlines("risk")[0].endswith(
        "1 is clearly below it (Far) and 1 is clearly above it (Well). The other 2 could be either "
        "side."
    )
    assert cells(outline, "standing-by-region")[0] == ["North", "1", "1", "1", "0"]
    assert "would not be enough for Far. That leaves out the nets of Far" in prose(outline)


def test_two_years_are_compared_at_face_value(report):
    outline = report(counted_rivers({"A": [1.2, 0.8], "B": [0.7, 0.9]}))
    assert outline.headlines("change") == [
        "Of 2 rivers with eggs estimated in both years, none met the limit in 2024 and 1 in 2023."
    ]


def test_a_default_rate_is_owned_up_to_wherever_the_status_shows(report):
    outline = report(without(counted_rivers(), "counts"))
    assert "4 of the 4 verdicts rest on a default exploitation rate" in outline.headlines("risk")[0]
    assert "assumed, not measured" in prose(outline)
    assert {row[-1] for row in cells(outline, "status")} == {"Default rate"}
    assert all("default exploitation rate" in p.facts[0].value for p in outline.profiles)


def test_zeros_gaps_and_short_series_share_a_report(report):
    rivers = {"Empty": [0] * 10, "Stale": [*NOISE[1:], np.nan], "New": [0], "Left": [1, np.nan]}
    outline = report(counted_rivers(rivers))
    assert [row[0] for row in cells(outline, "status")] == ["Empty", "Stale"]
    assert [row[0] for row in cells(outline, "status-one-year")] == ["New"]
    assert "Left has eggs for 1 year" in outline.left_out["Stock status"][0]
    assert not any(word in prose(outline) for word in ("nan", "[x]", "inf"))
    assert "status-trends-1" in figures_drawn(outline)


def test_a_large_region_draws_only_the_rivers_most_at_risk(outline_of):
    data = counted_rivers({f"R{n}": NOISE[:5] * (0.5 + n / 30) for n in range(50)})
    outline = outline_of(data, "North", ["status"])
    assert len(cells(outline, "status")) == 50
    assert "The 48 rivers most at risk are shown" in prose(outline)


def test_steady_runs_allow_what_is_left_after_the_escapement_needed(report):
    outline = report(counted_rivers({"A": [1.5] * 5, "B": [3] * 5}))
    # Unfished, 1,500 and 3,000 would spawn. A's third of the escapement must cover its 600.
    _, rivers, limits, needed, run, catch, binding = cells(outline, "fisheries")[0]
    assert (rivers, limits, run, binding) == ("2", "1,200", "4,500", "A")
    assert 1800 < int(needed.replace(",", "")) < 1950
    assert int(needed.replace(",", "")) + int(catch.replace(",", "")) == pytest.approx(4500, abs=10)
    assert f"about {catch} salmon for Bay nets" in outline.headlines("risk")[1]


def test_a_weak_river_closes_a_fishery_that_its_partner_could_bear(report):
    outline = report(counted_rivers({"A": [0.4] * 5, "B": [9] * 5}))
    assert "no salmon to spare for Bay nets" in outline.headlines("risk")[1]


def test_a_fishery_that_cannot_be_assessed_does_not_stop_the_status(report):
    data = counted_rivers()
    outline = report(data.with_tables(limits=data.limits[2:]))
    assert "Bay nets could not be assessed" in outline.not_assessed["Mixed-stock risk"][0]
    assert len(cells(outline, "status")) == 2


def test_without_limits_the_report_says_what_would_bring_status_in(report):
    outline = report(without(counted_rivers(), "limits"))
    assert "habitat.csv or limits.csv" in outline.not_assessed["Stock status"][0]
    assert outline.headlines("risk") == []
