"""Weighted minimax piecewise-linear approximation: exact solvers, and algorithms step by step."""

from algorithms.fitting import fit
from algorithms.result import Fit
from algorithms.stages import STAGES
from algorithms.stages.shared.lower_levels import LowerLevel
from algorithms.thinning import thin
from algorithms.tracing import Trace, TraceTooLong, trace
from algorithms.witnesses import check_witnesses

__all__ = [
    "STAGES",
    "Fit",
    "LowerLevel",
    "Trace",
    "TraceTooLong",
    "check_witnesses",
    "fit",
    "thin",
    "trace",
]
