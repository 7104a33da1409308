"""A lesson's Markdown file, cut into its parts. `docs/teaching.md` describes the format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "lessons"
STEPPER = "stepper"

_HEADING = re.compile(r"(.*?)(?: \{#(\w+)\})?")
_NOTE = re.compile(r"hint(?: \d)?|done|say \w+|try|paper")
_TERM = re.compile(r"\*\*(.+?)\*\*(?: \((.+?)\))?: (.+)")


@dataclass(frozen=True)
class Term:
    name: str
    forms: tuple[str, ...]
    """Other ways to write it, besides a plural in -s."""
    meaning: str
    lesson: str

    def is_in(self, text: str) -> bool:
        """Words match in any case, but a symbol only as it is written."""
        text = " ".join(re.sub(r"\]\(.*?\)|\{\{\w+\}\}", "", text).split())
        return any(
            re.search(rf"(?<!\w){re.escape(form)}s?(?!\w)", text, re.I if len(form) > 2 else 0)
            for form in (self.name, *self.forms)
        )

    def is_defined_in(self, text: str) -> bool:
        """A term is bold where it is introduced."""
        return any(self.is_in(bold) for bold in re.findall(r"\*\*(.+?)\*\*", text, re.S))


@dataclass(frozen=True)
class Part:
    title: str
    figure: str
    """A key of the lesson's figures, or STEPPER."""
    text: str
    notes: Mapping[str, str]
    """What shows only at times: hints, the answer, what a task says, the paper."""


@dataclass(frozen=True)
class Words:
    title: str
    question: str
    parts: tuple[Part, ...]
    terms: tuple[Term, ...]

    @classmethod
    def read(cls, lesson: str) -> "Words":
        text = (FOLDER / f"{lesson}.md").read_text(encoding="utf-8")
        opening, sections = _cut(text, "##")
        [(title, question)] = _cut(opening, "#")[1].items()
        entries = re.split(r"^- ", sections.pop("Terms", ""), flags=re.M)[1:]
        parts = tuple(_part(lesson, *section) for section in sections.items())
        terms = tuple(_term(lesson, " ".join(entry.split())) for entry in entries)
        return cls(title, " ".join(question.split()), parts, terms)

    @property
    def stepper(self) -> int | None:
        """The index of the part that is the stepper."""
        return next((i for i, part in enumerate(self.parts) if part.figure == STEPPER), None)


def _cut(text: str, level: str) -> tuple[str, dict[str, str]]:
    """What comes before the first heading of this level, and what follows each."""
    first, *rest = (each.strip() for each in re.split(rf"^{level} (.*)$", text, flags=re.M))
    if len(set(rest[::2])) < len(rest[::2]):
        raise ValueError(f"Two of these headings are the same: {', '.join(rest[::2])}.")
    return first, dict(zip(rest[::2], rest[1::2], strict=True))


def _part(lesson: str, heading: str, body: str) -> Part:
    named = _HEADING.fullmatch(heading)
    if not named or not named[2]:
        raise ValueError(f"{lesson}.md: “{heading}” must end with its figure, as in {{#name}}.")
    text, notes = _cut(body, "###")
    if unknown := [name for name in notes if not _NOTE.fullmatch(name)]:
        raise ValueError(f"{lesson}.md: “{unknown[0]}” is not hint, done, say KEY, try or paper.")
    return Part(named[1], named[2], text, notes)


def _term(lesson: str, entry: str) -> Term:
    if not (match := _TERM.fullmatch(entry)):
        raise ValueError(f"{lesson}.md: write “{entry[:30]}” as **term** (forms): meaning.")
    return Term(match[1], tuple(match[2].split(", ")) if match[2] else (), match[3], lesson)
