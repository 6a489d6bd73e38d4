"""Files as people save them, made into checked, tidy tables and datasets."""

from catchstats.inputs.dataset import Dataset
from catchstats.inputs.loading import load_dataset

__all__ = ["Dataset", "load_dataset"]
