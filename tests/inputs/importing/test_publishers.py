"""Publishers' own files import with no options, to the totals that are known for them."""

import re

import pandas as pd
import pytest

import catchstats as cs

SCOTLAND = "scotland/SalmonandSeaTroutNets1952-2022.csv"


@pytest.fixture
def load(real, folder):
    def import_real(*patterns, **options):
        files = [file for pattern in patterns for file in sorted(real.glob(pattern))]
        cs.inputs.import_files(files, folder, **options)
        return cs.load_dataset(folder)

    return import_real


def caught(catches):
    return catches["retained"].sum() + catches["released"].sum()


def test_scottish_nets_and_their_gauges(load, real):
    data = load(SCOTLAND, "flows/*.txt")
    salmon = data.catches[data.catches["species"] == "salmon"].merge(data.rivers, on="river")
    assert caught(salmon) == 13_450_631
    assert caught(data.catches) - caught(salmon) == 5_300_484
    assert caught(salmon.query("year == 1990")) == 97_351
    assert caught(salmon.query("year == 1990 and region == 'East'")) == 32_090
    assert data.flows["river"].nunique() == 10
    tweed = data.rivers.query("gauge == '21009'").iloc[0]
    assert tweed["river"] in set(salmon["river"])
    # The National River Flow Archive gives about 80 cubic metres a second at Norham.
    assert 70 < data.flows.loc[data.flows["river"] == tweed["river"], "flow_m3s"].mean() < 90


@pytest.mark.parametrize(
    "drift",
    [
        lambda heading: heading.upper().replace(" ", "_"),
        lambda heading: heading.title().replace(" ", ""),
        lambda heading: re.sub(r"\W", ".", heading),
        lambda heading: heading.replace(" number", " no.").replace("Wild ", "Wild salmon "),
    ],
)
def test_another_scottish_edition_with_drifted_headings(real, take, drift):
    edition = pd.read_csv(real / SCOTLAND, dtype=str, nrows=100)
    salmon = edition.filter(regex="(?i)wild.*number").astype(float).sum().sum()
    catches = take(edition.rename(columns=drift).iloc[:, ::-1].to_csv(index=False)).catches
    assert caught(catches[catches["species"] == "salmon"]) == salmon > 0


def test_flows_may_come_before_the_catches_that_name_the_dataset(real, load, take):
    load("flows/21009*cali.txt")
    data = take(pd.read_csv(real / SCOTLAND, dtype=str, nrows=9).to_csv(index=False))
    assert data.rivers[["river", "region", "gauge"]].values.tolist() == [["Tweed", "East", "21009"]]
    assert data.title.startswith("Scottish")


def test_norwegian_rods_rivers_and_counts(load):
    data = load("norway/*.csv")
    assert data.catches[["retained", "released"]].sum().tolist() == [3_350_024, 321_639]
    assert data.rivers["name"].duplicated().any()
    assert not data.rivers["region"].str.contains("_").any()
    counts = data.counts
    assert (len(counts), counts["river"].nunique()) == (261, 72)
    assert set(counts["position"]) == {"above_fishery"}


@pytest.mark.parametrize("name", ["8006_gdf.csv", "57001_gdf.csv"])
def test_the_national_archives_flows(load, real, name):
    lines = [line.split(",") for line in (real / "nrfa" / name).read_text().splitlines()]
    values = [float(line[1]) for line in lines if line[0][:1].isdigit() and "".join(line[1:2])]
    flows = load(f"nrfa/{name}").flows["flow_m3s"]
    assert (flows.count(), flows.sum()) == (len(values), pytest.approx(sum(values)))


def test_the_environment_agencys_level_is_refused(load):
    with pytest.raises(cs.InputError, match="not flow"):
        load("ea_hydrology/Nutclough*.csv")


def test_readings_that_do_not_name_their_measure_need_a_unit(load):
    with pytest.raises(cs.InputError, match="--unit"):
        load("ea_hydrology/sample_file.csv", river="Brook")
    flows = load("ea_hydrology/sample_file.csv", river="Brook", unit="m3/s").flows
    assert flows["date"].min() == pd.Timestamp("2005-02-12")


def test_defras_rivers_stay_apart(load, real):
    rivers = load("defra/*.csv").rivers
    names = pd.read_csv(real / "defra" / "rivers.csv")["name"]
    assert len(rivers) == (~names.str.contains("Unknown")).sum()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_albion_test_fishery(load, real):
    assert len(cs.read_table(real / "canada" / "AlbionTestData_2019.csv")) == 101
    assert caught(load("canada/*.csv").catches) == 249
