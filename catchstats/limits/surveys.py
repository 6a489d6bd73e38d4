"""The width and capacity of each class of reach."""

import pandas as pd

from catchstats.inputs.dataset import Dataset
from catchstats.limits.reaches import published_table


def reach_classes(data: Dataset) -> pd.DataFrame:
    """The classes that a dataset's limits use."""
    return published_table("reach_classes")
