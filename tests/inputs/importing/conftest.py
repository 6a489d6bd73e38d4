import pytest

import catchstats as cs


@pytest.fixture
def folder(tmp_path):
    """Where the dataset goes."""
    return tmp_path / "dataset"


@pytest.fixture
def take(tmp_path, folder):
    """Import some text as a file, and give the dataset that results."""

    def import_text(text, name="returns.csv", **options):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        cs.inputs.import_files(path, folder, **options)
        return cs.load_dataset(folder)

    return import_text


@pytest.fixture
def snapshot(folder):
    """Every file of the dataset, byte for byte."""
    return lambda: {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
