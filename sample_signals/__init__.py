"""The `Signal` type and the bundled signals."""

from sample_signals.registry import load, names, titles
from sample_signals.signal import Signal

__all__ = ["Signal", "load", "names", "titles"]
