import io
import json

import pandas as pd
import pytest

from tests.risk.counted_rivers import counted_rivers, without


def saved(data, folder):
    description = {"format": 1, "title": "Counted", "assumptions": data.assumptions}
    (folder / "dataset.yml").write_text(json.dumps(description), encoding="utf-8")
    for name in filter(data.has, data.tables):
        data.tables[name].to_csv(folder / f"{name}.csv", index=False)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return saved(counted_rivers(), tmp_path_factory.mktemp("counted"))


@pytest.fixture
def welsh(root):
    return root / "analyses/tables/chaput_welsh_rivers.csv"


def test_assess_prints_the_runs_and_the_status(command, folder):
    outcome = command("assess", folder)
    runs, status = outcome.out.split("Salmon status")
    assert "2,448" in runs  # 800 × 3 × exp(0.02)
    assert [line.split()[3] for line in status.splitlines()[2:]] == ["Not", "At", "Probably", "At"]


def test_a_program_gets_runs_and_status_in_one_table(command, folder):
    outcome = command("assess", folder, "--year", 2023, "--river", "Crash", "--format", "json")
    (row,) = json.loads(outcome.out)
    assert (row["year"], row["status"], row["basis"]) == (2023, "Probably not at risk", "count")
    assert row["eggs"] == pytest.approx(1500 * row["run"])


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("runs", "run_lower"),
        ("ages", "eggs_1sw"),
        ("uncertainty", "main_source"),
        ("check", "counted_run"),
        ("status", "projected_status"),
        ("years", "management_target"),
        ("schemes", "fail_safe"),
        ("shortfalls", "cut"),
        ("assumptions", "needed"),
        ("causes", "net_catch"),
    ],
)
def test_each_table_prints_for_the_river_chosen(command, folder, table, column):
    outcome = command("assess", folder, "--table", table, "--river", "Dire")
    assert column in outcome.out
    assert "Dire" in outcome.out
    assert "Ample" not in outcome.out


@pytest.mark.parametrize(
    ("table", "caution"), [("rod-classes", "never the escapement"), ("run-trends", "are trends")]
)
def test_tables_from_catch_alone_come_with_their_warnings(command, root, table, caution):
    outcome = command("assess", root / "data/england-wales-1993", "--table", table)
    assert outcome.code == 0
    assert caution in outcome.err


def test_rod_classes_come_from_the_datasets_own_model(command, england_wales, tmp_path):
    folder = saved(without(england_wales, "habitat").with_assumptions(rod_catch_model=2), tmp_path)
    outcome = command("assess", folder, "--table", "rod-classes", "--format", "csv")
    residuals = pd.read_csv(io.StringIO(outcome.out))["residual"]
    assert (residuals**2).sum() == pytest.approx(34.65, abs=0.005)


def test_a_default_rate_shows_in_the_table_itself(command, tmp_path):
    outcome = command("assess", saved(without(counted_rivers(), "counts"), tmp_path))
    assert outcome.out.splitlines()[-1].endswith("yes")
    assert "rests on a default exploitation rate" in outcome.err


@pytest.mark.parametrize("style", ["text", "csv"])
def test_without_limits_assess_still_prints_the_runs(command, tmp_path, style):
    folder = saved(without(counted_rivers(), "limits", "biology"), tmp_path)
    outcome = command("assess", folder, "--format", style)
    assert (outcome.code, outcome.out.count("Ample")) == (0, 1)
    assert "habitat.csv or limits.csv" in outcome.err


def test_risk_finds_the_escapement_that_chaputs_welsh_rivers_need(command, welsh):
    outcome = command("risk", welsh, "--probability", 0.5, "--table", "advice", "--format", "csv")
    advice = pd.read_csv(io.StringIO(outcome.out)).iloc[0]
    assert advice["escapement_needed"] == pytest.approx(1.145, abs=0.005)
    assert advice["binding_river"] == "Dwyryd"


def test_headings_may_be_typed_as_words(command, tmp_path):
    file = tmp_path / "stocks.csv"
    file.write_text("RIVER,Limit fish,Female share,Productivity\nA,90,0.5,2\nB,900,0.5,1\n")
    assert "B is the river that binds. Productivities: stated" in command("risk", file).out


def test_risk_words_the_catch_allowed_and_the_river_that_binds(command, folder):
    outcome = command("risk", folder, "--forecast", 2000, "--forecast-cv", 0.2)
    assert "the catch allowed is 0 fish" in outcome.out
    assert "Brink is the river that binds" in outcome.out


def test_risk_gives_one_rivers_profile(command, folder):
    outcome = command("risk", folder, "--river", "Dire", "--table", "profile", "--format", "csv")
    profile = pd.read_csv(io.StringIO(outcome.out)).set_index("fish")["all_rivers"]
    assert profile[600] == pytest.approx(0.5, abs=0.02)


def test_a_fishery_with_no_limits_does_not_stop_another(command, tmp_path):
    data = counted_rivers()
    fisheries = data.rivers[["river"]].assign(fishery=["Bay", "Bay", "Bay", "Cove"])
    outcome = command(
        "risk", saved(data.with_tables(fisheries=fisheries, limits=data.limits[:3]), tmp_path)
    )
    assert (outcome.code, outcome.out.split()[0]) == (0, "Bay")
    assert "Cove: None of the fishery's rivers has a limit" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("assess --river Ampel", "Did you mean 'Ample'"),
        ("assess --year 1990", "no catches or counts up to 1990"),
        ("risk --fishery Bay_nets", "Did you mean 'Bay nets'"),
        ("risk --escapement 110", "looks like a percentage"),
        ("risk --forecast-cv 0.2", "needs the forecast itself"),
        ("risk --at-least 3", "from 1 to 2"),
    ],
)
def test_bad_input_exits_2_with_the_cure(command, folder, arguments, message):
    name, *options = arguments.split()
    outcome = command(name, folder, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_asking_for_more_rivers_than_there_are_names_the_option(command, welsh):
    outcome = command("risk", welsh, "--at-least", "18")
    assert "--at-least is 18. Expected a number from 1 to 17" in outcome.err
