"""A dataset as it may be shown."""

from catchstats.inputs.dataset import Dataset


def publishable(data: Dataset) -> Dataset:
    """The dataset without the tables that name a licence."""
    return data.with_tables(net_returns=data.net_returns.iloc[:0])
