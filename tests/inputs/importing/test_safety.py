"""An import changes a dataset whole or not at all, and only as it was told."""

import errno
import os
import shutil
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


def test_a_stop_at_any_step_leaves_the_old_dataset_or_the_new(take, tmp_path, folder, monkeypatch):
    take(FIRST)
    moments = []

    def copying_first(step):
        def copy_then_go_on(*arguments, **options):
            moments.append(shutil.copytree(folder, tmp_path / f"moment {len(moments)}"))
            return step(*arguments, **options)

        return copy_then_go_on

    with monkeypatch.context() as patch:
        for name in ("fsync", "rename", "replace", "rmdir"):
            patch.setattr(os, name, copying_first(getattr(os, name)))
        take(NEW_RIVER)
    found = [(len(data.rivers), len(data.catches)) for data in map(cs.load_dataset, moments)]
    assert sorted(found) == found and set(found) == {(1, 1), (2, 2)}
    for moment in moments:
        cs.inputs.import_files(tmp_path / "returns.csv", moment)
        assert (moment / "catches.csv").read_bytes() == (folder / "catches.csv").read_bytes()
        assert not list(moment.glob(".writ*"))


DIE = """
import os, sys, catchstats as cs
os.replace = lambda *arguments: os._exit(9)
cs.inputs.import_files(sys.argv[1], sys.argv[2])
"""


def test_a_killed_import_lets_go_of_the_dataset(take, tmp_path, folder):
    take(FIRST)
    (path := tmp_path / "new.csv").write_text(NEW_RIVER)
    assert subprocess.run([sys.executable, "-c", DIE, path, folder], check=False).returncode == 9
    assert take(NEW_RIVER).catches["retained"].sum() == 15


@pytest.mark.parametrize("order", [1, -1])
def test_months_take_the_place_of_a_year_only_if_they_account_for_it(take, order):
    year = "river,year,retained,released\nWye,2020,12,{}\n"
    months = "river,year,month,retained\nWye,2020,6,5\nWye,2020,7,7\n"
    rods = {"species": "salmon", "method": "rod"}
    for text in [year.format(""), months][::order]:
        data = take(text, **rods)
    assert data.catches["retained"].tolist() == [5, 7]
    with pytest.raises(cs.InputError, match="broken down another way"):
        take(year.format(30), **rods)


def test_a_year_with_released_fish_is_not_lost_to_months_without_them(take):
    take("river,year,species,method,retained,released\nWye,2020,salmon,rod,12,30\n")
    with pytest.raises(cs.InputError, match="--on-conflict"):
        take("river,year,Jun,Jul\nWye,2020,5,7\n", species="salmon", method="rod")


def test_imports_at_once_all_arrive(tmp_path, folder):
    paths = [tmp_path / f"{year}.csv" for year in range(2010, 2016)]
    for path in paths:
        path.write_text(f"{HEADER}Wye,Wales,{path.stem},salmon,rod,1\n")
    with ThreadPoolExecutor(len(paths)) as pool:
        list(pool.map(lambda path: cs.inputs.import_files(path, folder), paths))
    assert sorted(cs.load_dataset(folder).catches["year"]) == list(range(2010, 2016))
