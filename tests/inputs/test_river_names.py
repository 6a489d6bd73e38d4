"""The key that a river's spellings share."""

import pytest

from catchstats.inputs.river_names import tidy_name


@pytest.mark.parametrize(
    ("spellings", "key"),
    [
        (["North\xa0Esk", "North Esk"], "North Esk"),
        (["R. Wye", "WYE", "River Wye"], "Wye"),
        (["WYE", "Wye", "R. Wye"], "Wye"),
        (["River Wye"], "River Wye"),
    ],
)
def test_a_rivers_key_is_its_plainest_spelling(spellings, key):
    assert tidy_name(spellings) == key
