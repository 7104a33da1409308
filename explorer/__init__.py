"""Everything that a person touches: the dashboard, the command line, readers and exports."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from explorer.notebook import show_lesson, show_tuner

__all__ = ["show_lesson", "show_tuner"]


def __getattr__(name: str) -> Any:
    # These need Panel, which the command line must not wait for.
    if name in __all__:
        from explorer import notebook

        return getattr(notebook, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
