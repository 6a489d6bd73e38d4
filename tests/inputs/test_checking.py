"""`catchstats check` lists every fault, and warns of what is legal but unlikely."""

import pytest

import catchstats as cs

CATCHES = "river,year,month,species,method,retained,weight_kg\n"


@pytest.fixture
def dataset(tmp_path):
    def write(description="format: 1\ntitle: Test\n", **tables):
        (tmp_path / "dataset.yml").write_text(description)
        for name, text in ({"rivers": "river,region\nWye,Wales\n"} | tables).items():
            (tmp_path / f"{name}.csv").write_text(text)
        return tmp_path

    return write


def catches(*rows):
    return CATCHES + "".join(f"Wye,{year},{month},salmon,rod,{n},\n" for year, month, n in rows)


def test_every_fault_has_its_file_row_column_and_cure(dataset, command):
    folder = dataset(
        catches=CATCHES + "Wey,2020,6,salmon,rod,1,\nWye,2020,6,salmn,rod,-1,\n",
        flows="river,date,flow_m3s\nWye,2020-02-30,1\n",
    )
    done = command("check", folder)
    assert done.code == 2
    lines = (done.out + done.err).splitlines()
    for words in (
        ["catches.csv", "row 2", "river", "'Wye'"],
        ["catches.csv", "row 3", "species", "'salmon'"],
        ["catches.csv", "row 3", "retained", "-1"],
        ["flows.csv", "row 2", "date", "2020-02-30"],
    ):
        assert any(all(word in line for word in words) for line in lines), words


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"description": "format: 99\ntitle: Test\n"}, "format"),
        ({"description": "format: 1\ntitle: T\nassumptions: {sed: 1}\n"}, "'seed'"),
        ({"rivers": "river,region\nWye,Wales\nWye,Wales\n"}, "row 3"),
        ({"catches": catches((2020, 6, 1), (2020, 6, 2))}, "row 3"),
        ({"catches": "river,year,retained\nWye,2020,1\n"}, "species"),
    ],
)
def test_a_faulty_dataset_does_not_load(dataset, files, message):
    with pytest.raises(cs.InputError, match=message):
        cs.load_dataset(dataset(**files))


def test_a_datasets_own_tables_may_be_in_any_dialect(dataset):
    text = "Weight_kg;River;Year;Species;Method;Retained\n7,5;R. Wye;2020;Salmon;Rod;2\n"
    row = cs.load_dataset(dataset(catches=text)).catches.iloc[0]
    assert (row["river"], row["species"], row["weight_kg"]) == ("Wye", "salmon", 7.5)


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"catches": catches((2019, 6, 20), (2020, 6, 210))}, "tenfold jump"),
        ({"catches": CATCHES + "Wye,2020,6,salmon,rod,2,900\n"}, "weight per fish"),
        ({"catches": catches((2020, 6, 1.234))}, "fraction of a fish"),
        (
            {
                "catches": catches((2020, 6, 5)),
                "effort": "river,year,month,method,effort,unit\nWye,2020,6,rod,0,days\n",
            },
            "Catch without effort",
        ),
        (
            {"catches": catches(*((y, m, 3 * m) for y in (2019, 2020) for m in (6, 7, 8)))},
            "2020 repeats 2019",
        ),
        (
            {
                "flows": "river,date,flow_m3s\n"
                + "".join(f"Wye,2020-06-{d},3\n" for d in range(10, 25))
            },
            "flat",
        ),
    ],
)
def test_the_unlikely_is_a_warning_and_no_fault(dataset, command, tables, warning):
    done = command("check", dataset(**tables))
    assert done.code == 0
    assert warning in done.out + done.err


def test_a_sound_dataset_has_no_warning(dataset, command):
    done = command("check", dataset(catches=catches((2019, 6, 20), (2020, 6, 31))))
    assert done.code == 0
    assert "row" not in done.err


def test_a_catch_shown_as_confidential_is_withheld(dataset):
    loaded = cs.load_dataset(dataset(catches=catches((2020, 6, "[c]"), (2020, 7, "[x]")))).catches
    assert loaded["withheld"].tolist() == [True, False]
