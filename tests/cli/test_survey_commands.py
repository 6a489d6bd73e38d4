"""The commands on logbooks, creel surveys and raising."""

import json

import pytest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Three anglers on the Lune, of whom one fished the upper beat, and one on the Kent."""
    folder = tmp_path_factory.mktemp("surveys")
    files = {
        "dataset.yml": "format: 1\ntitle: Two rivers\n",
        "rivers.csv": "river,region\nLune,North\nKent,North\n",
        "logbooks.csv": "river,date,hours,salmon,angler,beat\n"
        + "".join(f"Lune,1993-08-02,4,1,{who},Lower\n" for who in "ABC")
        + "Lune,1993-08-03,4,1,A,Upper\nKent,1993-08-02,4,77,D,\n",
        "angler_counts.csv": "river,date,anglers,day_hours\nLune,1993-08-02,5,10\n",
        "catches.csv": "river,year,species,method,retained\n"
        "Lune,1993,salmon,rod,100\nKent,1993,salmon,rod,80\nKent,1993,salmon,net,77\n",
        "effort.csv": "river,year,method,effort,unit,licences,returns\n"
        "Lune,1993,rod,1000,days,200,100\nKent,1993,net,77,tides,1,1\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


@pytest.mark.parametrize(
    ("words", "column", "expected"),
    [
        ("anglers rates", "fish_per_hour", 0.25),
        ("anglers spread", "share_with_none", 0),
        ("anglers compare", "logbook_share", 0.04),
        ("anglers creel", "hours", 22 * 50),
        ("raise", "total_catch", 130),
        ("raise --effort", "total_effort", 1300),
    ],
)
def test_each_command_prints_its_table(command, folder, words, column, expected):
    outcome = command(*words.split(), folder, "--river", "Lune", "--format", "json")
    assert [row[column] for row in json.loads(outcome.out)] == pytest.approx([expected])


@pytest.mark.parametrize("words", ["anglers rates", "anglers spread", "raise", "raise --effort"])
def test_what_is_withheld_is_marked(command, folder, words):
    outcome = command(*words.split(), folder)
    assert "[c]" in outcome.out and "too few" in outcome.err and "77" not in outcome.out


def test_a_beat_is_withheld_where_it_would_give_away_another(command, folder):
    outcome = command("anglers", "rates", folder, "--by", "beat", "--format", "json")
    assert all(row["withheld"] for row in json.loads(outcome.out))


@pytest.mark.parametrize(
    ("options", "message"), [(["--river", "Loon"], "'Lune'"), (["--year", "1990"], "--year")]
)
def test_a_choice_that_finds_nothing_is_refused(command, folder, options, message):
    outcome = command("raise", folder, *options)
    assert outcome.code == 2 and message in outcome.err
