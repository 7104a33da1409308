from explorer.shell.visit import Visit


def texts(visit):
    return [notice["text"] for notice in visit.notices]


def test_notices_replace_their_like_and_do_not_pile_up():
    visit = Visit()
    for text in ("same", "same"):
        visit.notify(text)
    for text in ("10%", "20%"):
        visit.notify(text, key="progress")
    assert texts(visit) == ["same", "20%"]
    visit.withdraw("progress")
    assert texts(visit) == ["same"]
    for count in range(100):
        visit.notify(str(count))
    assert texts(visit)[-1] == "99"
    assert len(visit.notices) < 20


def test_every_bad_value_of_a_link_keeps_its_warning():
    visit = Visit(dict.fromkeys("abcdefghijkl", "oops"))
    for key in "abcdefghijkl":
        visit.query.get(key, float, None)
        visit.notify(f"read {key}")
    assert sum("oops" in text for text in texts(visit)) == 12


def test_back_hands_the_page_the_values_of_the_earlier_address():
    visit, steps = Visit(), []
    visit.keep_history("lesson", lambda query: steps.append(query.get("step", int, 0)))
    visit.return_to("lesson=tube&step=4")
    visit.return_to("lesson=tube&step=x")
    assert steps == [4, 0]
    assert "step=x" in texts(visit)[0]


def test_bad_input_is_shown_but_a_fault_is_only_logged(caplog):
    visit = Visit()
    visit.report(ValueError("δ must not be negative."))
    visit.report(KeyError("a detail of the server"))
    assert texts(visit)[0] == "δ must not be negative."
    assert "detail" not in texts(visit)[1]
    assert "a detail of the server" in caplog.text


def test_a_bad_value_in_a_link_is_reported_on_the_thread_of_the_page():
    calls = []
    visit = Visit({"delta": "oops"}, calls.append)
    assert visit.query.get("delta", float, 1.0) == 1.0
    assert not visit.notices
    calls.pop()()
    assert "delta=oops" in texts(visit)[0]
