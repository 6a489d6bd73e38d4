"""`catchstats limits` and `catchstats curves`."""

import json
import shutil

import pytest


@pytest.fixture
def folder(root):
    return root / "data" / "england-wales-1993"


@pytest.fixture
def cohorts(bush, tmp_path):
    bush.to_csv(file := tmp_path / "cohorts.csv", index=False)
    return file


def rows(outcome):
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out)


def test_limits_prints_w65s_target_and_warns_on_standard_error(command, folder):
    outcome = command("limits", folder, "--river", "Lyn", "--format", "json")
    assert rows(outcome)[0]["eggs_per_100m2"] == pytest.approx(556, rel=0.004)
    assert "no capacity" in outcome.err


@pytest.mark.parametrize(
    ("options", "expected"), [(["--survival", "davidson"], 0.11), (["--grilse-survival", 0.2], 0.2)]
)
def test_options_change_the_survival_of_an_all_grilse_river(command, folder, options, expected):
    outcome = command("limits", folder, "--river", "Afan", "--format", "json", *options)
    assert rows(outcome)[0]["marine_survival"] == pytest.approx(expected)


def test_limits_takes_a_donor_and_surveys(command, root):
    usual = ["limits", root / "data" / "demo", "--river", "Aldwen"]
    outcomes = [command(*usual, *more) for more in ([], ["--donor", "Merrow"], ["--surveys"])]
    assert [outcome.code for outcome in outcomes] == [0, 0, 0]
    assert len({outcome.out for outcome in outcomes}) == 3
    assert "simulated" in outcomes[0].err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--grilse-survival", 25], "looks like a percentage"),
        (["--river", "Afan", "--grilse-survival", 0.0025], "cannot replace itself"),
        (["--river", "Wyee"], "Did you mean 'Wye'"),
        (["--surveys"], "Add juveniles.csv"),
    ],
)
def test_bad_input_prints_no_number(command, folder, options, message):
    outcome = command("limits", folder, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_percentage_in_a_file_is_refused_by_its_row(command, folder, tmp_path):
    file = shutil.copytree(folder, tmp_path / "copy") / "biology.csv"
    file.write_text(file.read_text(encoding="utf-8").replace("Aeron,0.877", "Aeron,87.7"), "utf-8")
    outcome = command("limits", file.parent)
    assert outcome.code == 2
    assert all(words in outcome.err for words in ("biology.csv", "row 2", "grilse_share"))


def test_curves_compares_every_fit_or_gives_every_target_of_one(command, cohorts):
    usual = ["curves", cohorts, "--eggs-per-smolt", 644.64]
    assert len(rows(command(*usual, "--errors", "normal", "--format", "json"))) == 4
    assert round(rows(command(*usual, "--curve", "ricker", "--format", "json"))[0]["stock"]) == 548
    assert "nearly flat" in command(*usual, "--errors", "normal").out
