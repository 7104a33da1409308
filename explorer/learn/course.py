"""The lessons, in the order in which they build on each other, and the terms that they define."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType

from explorer.learn.model.lesson import Lesson
from explorer.learn.model.words import Term

# Each name has two files in `lessons`: NAME.md with its words, and NAME.py, which defines LESSON.
_CHAPTERS = {
    "The worst case": ("why_minimax", "norms", "weights"),
    "One line": ("hull_growth", "opposite_vertex", "triplet_max", "exchange", "line_space"),
    "Many segments": ("partitions", "dp_table", "why_optimal", "how_many"),
    "Tables": ("tube", "lattice", "firmware_table"),
    "Polynomials": ("chebyshev", "remez"),
    "Deville's methods": (
        "triplet_search",
        "couple_search",
        "decomposition",
        "continuous",
        "quantized",
    ),
}

CHAPTERS: Mapping[str, tuple[Lesson, ...]] = MappingProxyType(
    {
        title: tuple(import_module(f"explorer.learn.lessons.{name}").LESSON for name in names)
        for title, names in _CHAPTERS.items()
    }
)
LESSONS: Mapping[str, Lesson] = MappingProxyType(
    {lesson.name: lesson for chapter in CHAPTERS.values() for lesson in chapter}
)
GLOSSARY: tuple[Term, ...] = tuple(
    term for lesson in LESSONS.values() for term in lesson.words.terms
)
