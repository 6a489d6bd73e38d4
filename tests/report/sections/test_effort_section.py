import pandas as pd

from tests.report.sections.reading import cells, prose


def with_effort(data, days):
    rows = [(river, year, n) for river, years in days.items() for year, n in years.items()]
    effort = pd.DataFrame(rows, columns=["river", "year", "effort"])
    return data.with_tables(effort=effort.assign(method="rod", unit="days"))


def test_a_totals_rate_is_its_catch_over_its_effort(outline_of, rod_catches):
    data = rod_catches({"Eden": {2020: 30}, "Lune": {2020: 10}})
    outline = outline_of(
        with_effort(data, {"Eden": {2020: 100}, "Lune": {2020: 400}}), "North", ["effort"]
    )
    assert cells(outline, "effort-rod-days")[-1] == ["Total", "500", "8.00"]
    assert "They caught 8.00 salmon per 100 days." in prose(outline)


def test_the_total_is_shown_while_its_mean_has_a_river_that_has_stopped(outline_of, rod_catches):
    data = rod_catches({"Eden": {2017: 1, 2020: 2}, "Lune": {2017: 9}})
    days = {"Eden": {2017: 10, 2020: 2.5}, "Lune": {2017: 10}}
    outline = outline_of(with_effort(data, days), "North", ["effort"])
    assert cells(outline, "effort-rod-days") == [
        ["Eden", "2.5", "80.0", "10.0"],
        ["Total", "2.5", "80.0", "50.0"],
    ]
