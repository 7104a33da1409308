"""Compiled solvers for any size of signal. Internal: call `algorithms.fit`."""
