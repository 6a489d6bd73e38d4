"""Write the demo dataset: ``python -m catchstats.demo FOLDER``."""

from pathlib import Path
from typing import Annotated

import typer

from catchstats.demo.simulation import DEMO_SEED, simulate
from catchstats.demo.writing import write_dataset


def main(
    folder: Annotated[Path, typer.Argument(help="Where to write the dataset.")],
    seed: Annotated[int, typer.Option(min=0, help="Starts every random draw.")] = DEMO_SEED,
) -> None:
    """Write a simulated dataset, replacing the tables in FOLDER."""
    write_dataset(simulate(seed).data, folder)


if __name__ == "__main__":
    typer.run(main)
