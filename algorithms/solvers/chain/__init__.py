"""Knots whose x are fixed: a linear program whose constraints form a chain."""
