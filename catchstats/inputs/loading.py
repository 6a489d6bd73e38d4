"""Read a dataset's folder."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import yaml

from catchstats.inputs.dataset import Dataset
from catchstats.inputs.schema import schemas


def load_dataset(folder: str | Path) -> Dataset:
    """Load the dataset in `folder`."""
    folder = Path(folder)
    about = yaml.safe_load((folder / "dataset.yml").read_text(encoding="utf-8"))
    tables = {}
    for name, schema in schemas().items():
        if (file := folder / f"{name}.csv").exists():
            text = {c.name: "str" for c in schema.columns.values() if c.type in ("text", "river")}
            tables[name] = pd.read_csv(file, dtype=text, keep_default_na=False, na_values=[""])
    return replace(
        Dataset.from_tables(about["title"], about.get("assumptions"), **tables),
        source=about.get("source", ""),
        licence=about.get("licence", ""),
        simulated=about.get("simulated", False),
        report_year=about.get("report_year"),
        notes=tuple(about.get("notes", ())),
        folder=folder,
    )
