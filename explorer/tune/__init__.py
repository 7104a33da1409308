"""The Tune page: its state, which needs no browser, and the views that read it."""
