"""A dataset as it may be shown."""

from catchstats.inputs.dataset import Dataset
from catchstats.inputs.nets.confidential import protect_licensees, without_withheld
from catchstats.inputs.nets.totals import with_net_returns


def publishable(data: Dataset) -> Dataset:
    """The dataset with nothing in it that is confidential.

    Reports and commands compute from this alone, so no table, total or plot of theirs can give a
    hidden figure back. Net returns are summed into catches and effort, and then dropped. Where a
    net figure rests on fewer licensees than ``minimum_licensees``, that river's year is summed
    over gears, or months, or both. If that is not enough, its net catch and effort are missing
    and ``withheld`` is true. Anglers' codes become numbers.

    Parameters
    ----------
    data
        A dataset.

    Returns
    -------
    A copy to compute from when the results will be published.

    Examples
    --------
    >>> import catchstats as cs
    >>> catches = cs.inputs.publishable(cs.load_dataset("data/demo")).catches
    >>> catches.loc[catches["withheld"], "river"].unique().tolist()
    ['Culver']
    """
    data = without_withheld(protect_licensees(with_net_returns(data)))
    if data.has("logbooks"):
        codes = sorted(set(data.logbooks["angler"]) - {""})
        numbers = {code: f"{n:0{len(str(len(codes)))}}" for n, code in enumerate(codes, start=1)}
        anglers = data.logbooks["angler"].map({"": "", **numbers})
        data = data.with_tables(logbooks=data.logbooks.assign(angler=anglers))
    if data.has("net_returns"):
        data = data.with_tables(net_returns=data.net_returns.iloc[:0])
    return data
