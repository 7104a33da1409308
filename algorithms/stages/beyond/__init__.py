"""Stages from outside the two papers, which show what the solvers do."""
