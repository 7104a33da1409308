"""The figures of each lesson's parts, and the work by hand on them."""
