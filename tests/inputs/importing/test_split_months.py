"""Dated rows of one month, in several files or sheets."""

import pytest

import catchstats as cs

HEAD = "River,Date,Species,Method,Retained\n"


@pytest.fixture
def take_both(tmp_path, folder):
    def import_texts(*texts, **options):
        paths = [tmp_path / f"week{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        cs.inputs.import_files(paths, folder, **options)
        return cs.load_dataset(folder).catches

    return import_texts


def test_a_month_split_between_files_is_added_and_importing_again_changes_nothing(
    take_both, snapshot
):
    first = HEAD + "Wye,2020-06-01,salmon,rod,3\nWye,2020-06-02,salmon,rod,1\n"
    second = HEAD + "R. Wye,2020-06-20,salmon,rod,4\nR. Wye,2020-07-01,salmon,rod,9\n"
    assert take_both(first, second)[["month", "retained"]].values.tolist() == [[6, 8], [7, 9]]
    before = snapshot()
    take_both(second, first)
    assert snapshot() == before


def test_a_month_split_between_sheets_is_added(take):
    head = HEAD.strip().split(",")
    sheets = {f"Week {n}": [head, ["Wye", f"2020-06-{7 * n}", "salmon", "rod", 5]] for n in (2, 3)}
    assert take(sheets).catches["retained"].tolist() == [10]


def test_a_day_that_two_files_both_give_is_counted_once(take_both):
    first = HEAD + "Wye,2020-06-01,salmon,rod,3\n"
    assert take_both(first, first + "Wye,2020-06-02,salmon,rod,4\n")["retained"].tolist() == [7]


@pytest.mark.parametrize(("choice", "kept"), [("keep", 3), ("replace", 5)])
def test_a_day_on_which_two_files_differ_needs_a_choice(take_both, choice, kept):
    texts = [f"{HEAD}Wye,2020-06-01,salmon,rod,{fish}\n" for fish in (3, 5)]
    with pytest.raises(cs.InputError, match=r"week1.csv, row 2: .*week0.csv differs in retained"):
        take_both(*texts)
    assert take_both(*texts, on_conflict=choice)["retained"].tolist() == [kept]


def test_kept_and_released_fish_of_one_day_may_come_in_two_files(take_both):
    kept = HEAD + "Wye,2020-06-01,salmon,rod,3\n"
    released = kept.replace("Retained", "Released").replace(",3", ",8")
    assert take_both(kept, released)[["retained", "released"]].values.tolist() == [[3, 8]]
