"""Write a simulated dataset as a folder of small files."""

from pathlib import Path

import yaml

from catchstats.foundation.atomic import write_text
from catchstats.inputs.dataset import Dataset


def write_dataset(data: Dataset, folder: Path) -> None:
    """Write ``dataset.yml`` and each table, without the columns that are empty."""
    about = {
        "format": 1,
        "title": data.title,
        "source": data.source,
        "licence": data.licence,
        "simulated": data.simulated,
        "report_year": data.report_year,
        "notes": list(data.notes),
    }
    write_text(folder / "dataset.yml", yaml.safe_dump(about, sort_keys=False, width=96))
    for name, table in data.tables.items():
        filled = table.loc[:, (table.notna() & table.ne("")).any() & (table.columns != "withheld")]
        flags = {
            column: filled[column].map({True: "true", False: "false"})
            for column in filled.select_dtypes("bool")
        }
        text = filled.assign(**flags).to_csv(index=False, float_format="%.10g", lineterminator="\n")
        write_text(folder / f"{name}.csv", text)
