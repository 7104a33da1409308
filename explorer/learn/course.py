"""The lessons, in the order in which they build on each other."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType

from explorer.learn.model.lesson import Lesson

# Each name is a module of `lessons` that defines LESSON.
_CHAPTERS = {
    "The idea": ("why_minimax",),
    "One line, by geometry": ("hull_growth", "opposite_vertex"),
    "One weighted line": ("triplet_search", "triplet_max", "couple_search", "exchange"),
    "Many segments": ("partitions", "dp_table", "why_optimal", "decomposition"),
    "No jumps": ("continuous", "tube"),
    "Integer tables": ("quantized", "lattice"),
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
