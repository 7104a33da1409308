"""Separate lines: the best one, and the disjoint and overlapping kinds."""
