"""Bokeh figures that both pages use."""
