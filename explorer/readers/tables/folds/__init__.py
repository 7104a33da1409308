"""Layouts in which a row of the file is not one sample."""
