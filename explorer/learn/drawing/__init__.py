"""Marks and views that lessons share, and the figures that they are drawn on."""
