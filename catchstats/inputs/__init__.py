"""Files as people save them, made into checked, tidy tables and datasets."""

from catchstats.inputs import nets
from catchstats.inputs.dataset import Dataset
from catchstats.inputs.importing.files import import_files
from catchstats.inputs.loading import load_dataset
from catchstats.inputs.publishing import publishable
from catchstats.inputs.reading.table import read_table

__all__ = ["Dataset", "import_files", "load_dataset", "nets", "publishable", "read_table"]
