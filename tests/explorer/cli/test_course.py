"""Where `minimax-explorer course` will write. tests/browser opens what it writes."""

import pytest
from click.testing import CliRunner

from explorer.cli import main
from explorer.learn.player import saving


@pytest.fixture(autouse=True)
def one_lesson(monkeypatch):
    monkeypatch.setattr(saving, "LESSONS", {"why_minimax": saving.LESSONS["why_minimax"]})


def write(folder):
    return CliRunner().invoke(main, ["course", "-o", str(folder)])


def test_it_replaces_an_earlier_course_and_leaves_other_files(tmp_path):
    (tmp_path / "syllabus.html").write_text("mine")
    assert write(tmp_path).exit_code == 0
    first = (tmp_path / "why_minimax.html").read_bytes()
    (tmp_path / "why_minimax.html").write_text("stale")
    assert write(tmp_path).exit_code == 0
    assert (tmp_path / "why_minimax.html").read_bytes() == first
    assert (tmp_path / "syllabus.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("target", "message"),
    [("", "not from an earlier course"), ("index.html", "is a file"), ("index.html/a", "Cannot")],
)
def test_it_overwrites_nothing_of_the_users(tmp_path, target, message):
    (tmp_path / "index.html").write_text("mine")
    result = write(tmp_path / target)
    assert result.exit_code == 2 and message in result.output
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]
