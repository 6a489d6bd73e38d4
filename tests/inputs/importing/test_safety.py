"""An import changes a dataset whole or not at all, and only as it was told."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import catchstats as cs

HEADER = "river,region,year,species,method,retained\n"
FIRST = HEADER + "Wye,Wales,2019,salmon,rod,10\n"
SECOND = HEADER + "Wye,Wales,2019,salmon,rod,11\nUsk,Wales,2020,salmon,rod,5\n"
NEW_RIVER = HEADER + "Usk,Wales,2020,salmon,rod,5\n"


def test_importing_twice_changes_nothing(take, snapshot):
    take(FIRST)
    before = snapshot()
    take(FIRST)
    assert snapshot() == before


@pytest.mark.parametrize(("choice", "total"), [("keep", 15), ("replace", 16)])
def test_a_conflict_needs_a_choice(take, snapshot, choice, total):
    take(FIRST)
    before = snapshot()
    with pytest.raises(cs.InputError, match="--on-conflict"):
        take(SECOND)
    assert snapshot() == before
    assert take(SECOND, on_conflict=choice).catches["retained"].sum() == total


def test_a_dry_run_tells_and_writes_nothing(take, snapshot, command, tmp_path, folder):
    take(FIRST)
    before = snapshot()
    (path := tmp_path / "second.csv").write_text(SECOND)
    options = ["--dry-run", "--on-conflict", "replace", "--format", "csv"]
    done = command("import", path, "--into", folder, *options)
    assert "file,table,added,changed,unchanged,left_out" in done.out
    assert "catches,1,1,0,0" in done.out
    assert snapshot() == before


def test_one_bad_file_stops_them_all(take, snapshot, command, tmp_path, folder):
    take(FIRST)
    before = snapshot()
    (good := tmp_path / "good.csv").write_text(NEW_RIVER)
    (bad := tmp_path / "bad.csv").write_text(HEADER + "Exe,Devon,2020,salmon,rod,lots\n")
    done = command("import", good, bad, "--into", folder)
    assert (done.code, "bad.csv" in done.err, "Traceback" in done.err) == (2, True, False)
    assert snapshot() == before


def test_a_full_disk_changes_nothing(take, snapshot, monkeypatch):
    take(FIRST)
    before, written = snapshot(), []

    def fill_up(handle):
        written.append(handle)
        if len(written) > 1:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(cs.InputError, match="No space left"):
        take(NEW_RIVER)
    assert snapshot() == before


DIE = """
import os, sys, catchstats as cs
name, allowed = sys.argv[1], [int(sys.argv[2])]
real = getattr(os, name)
def dying(*arguments):
    allowed[0] -= 1
    return os._exit(9) if allowed[0] < 0 else real(*arguments)
setattr(os, name, dying)
cs.inputs.import_files(sys.argv[3], sys.argv[4])
"""


@pytest.mark.parametrize(
    ("step", "after", "rivers"), [("fsync", 1, 1), ("replace", 0, 2), ("replace", 1, 2)]
)
def test_a_killed_import_leaves_the_old_dataset_or_the_new(
    take, tmp_path, folder, step, after, rivers
):
    take(FIRST)
    (path := tmp_path / "new.csv").write_text(NEW_RIVER)
    killed = subprocess.run(
        [sys.executable, "-c", DIE, step, str(after), path, folder], check=False
    )
    assert killed.returncode == 9
    data = cs.load_dataset(folder)
    assert len(data.rivers) == len(data.catches) == rivers
    assert take(NEW_RIVER).catches["retained"].sum() == 15
    assert not list(folder.glob(".writ*"))


def test_imports_at_once_all_arrive(tmp_path, folder):
    paths = [tmp_path / f"{year}.csv" for year in range(2010, 2016)]
    for path in paths:
        path.write_text(f"{HEADER}Wye,Wales,{path.stem},salmon,rod,1\n")
    with ThreadPoolExecutor(len(paths)) as pool:
        list(pool.map(lambda path: cs.inputs.import_files(path, folder), paths))
    assert sorted(cs.load_dataset(folder).catches["year"]) == list(range(2010, 2016))
