import json

import pytest
from attrs import asdict

from rebarlife.rules.ledger import Entry
from rebarlife.stages.json_text import json_text

ENTRY = Entry("fck_mpa", 'a "strength"', "σ", [1.5, None], "MPa", "given", "C30\n37")


def test_it_reads_back_as_what_was_written():
    plain = {"text": "é\\\t", "empty": [{}, [], ""], "numbers": [1, 1e-7, True, None], "deep": [[0.1], {"a": 1e22}]}
    assert json.loads(json_text(plain | {"entries": [ENTRY, ENTRY]})) == plain | {"entries": [asdict(ENTRY)] * 2}


def test_a_recorded_value_takes_one_line():
    assert len(json_text([ENTRY]).splitlines()) == 3


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_a_number_that_json_cannot_hold_is_refused(number):
    with pytest.raises(ValueError, match="JSON"):
        json_text({"value": number})
