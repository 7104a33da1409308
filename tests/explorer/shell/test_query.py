from urllib.parse import parse_qsl

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.shell import query
from explorer.shell.visit import Visit


def test_a_bad_value_falls_back_alone_with_a_notice():
    visit = Visit({"delta": "-1", "kind": "integer"})
    assert visit.query.get("delta", query.number(low=0), 0.1) == 0.1
    assert visit.query.get("kind", query.one_of(["disjoint", "integer"]), None) == "integer"
    assert visit.query.get("step", query.integer(), 7) == 7
    [notice] = visit.notices
    assert notice["text"] == "Ignored delta=-1 in the link: it must be at least 0."


@pytest.mark.parametrize(
    ("parse", "text", "reason"),
    [
        (query.number(), "nan", "finite"),
        (query.number(), "1e999", "finite"),
        (query.number(), "", "a number"),
        (query.number(high=2.5), "3", "at most 2.5"),
        (query.integer(), "1.5", "a whole number"),
        (query.integer(), "9" * 400, "too large"),
        (query.integer(), "9" * 5000, "a whole number"),
        (query.flag, "maybe", "one of"),
        (query.list_of(query.number(), 2), "1,2,3", "at most 2 values"),
        (query.list_of(query.number(), 2), "1,x", "a number"),
    ],
    ids=lambda value: str(value)[:12] if isinstance(value, str) else "",
)
def test_refusals_give_their_reason_briefly(parse, text, reason):
    visit = Visit({"key": text})
    assert visit.query.get("key", parse, "default") == "default"
    assert reason in visit.notices[0]["text"]
    assert len(visit.notices[0]["text"]) < 130


@settings(derandomize=True, deadline=None)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)), st.text(), st.booleans())
def test_what_is_encoded_is_read_back_exactly(numbers, text, flag):
    address = query.encode({"numbers": numbers, "text": text, "flag": flag, "absent": None})
    link = Visit(dict(parse_qsl(address, keep_blank_values=True))).query
    assert link.get("numbers", query.list_of(query.number(), 1000), None) == numbers
    assert link.get("text", str, None) == text
    assert link.get("flag", query.flag, None) is flag
    assert "absent" not in link


def test_addresses_are_readable():
    values = {"delta": np.float64(0.1), "view": (2.0, np.int64(3)), "formula": "1/(1+x)"}
    assert query.encode(values) == "delta=0.1&view=2,3&formula=1/(1%2Bx)"
