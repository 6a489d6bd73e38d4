import pandas as pd
import pytest

from catchstats.inputs import Dataset
from catchstats.report.house_style import section_names
from catchstats.report.outline import outline_report
from catchstats.report.section import Scope, Workings


@pytest.fixture
def outline_of():
    """The outline of a dataset's report, for a region or the nation."""

    def outline(data, region=None, sections=None):
        scope = Scope(data, data.year or 0, region)
        return outline_report(Workings(data, scope.year), scope, sections or section_names(), {})

    return outline


@pytest.fixture
def rod_catches():
    """A dataset from {river: {year: catch}}, all in the region 'North'."""

    def build(catches):
        rows = [(r, year, n) for r, years in catches.items() for year, n in years.items()]
        table = pd.DataFrame(rows, columns=["river", "year", "retained"])
        return Dataset.from_tables(
            rivers=pd.DataFrame({"river": list(catches), "region": "North"}),
            catches=table.assign(species="salmon", method="rod"),
        )

    return build
