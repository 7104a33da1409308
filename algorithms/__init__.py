"""Weighted minimax piecewise-linear approximation: exact solvers, and algorithms step by step."""

from algorithms.result import Fit
from algorithms.stages import STAGES
from algorithms.tracing import Trace, TraceTooLong, trace

__all__ = ["STAGES", "Fit", "Trace", "TraceTooLong", "trace"]
