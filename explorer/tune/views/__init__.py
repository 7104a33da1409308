"""The figures and words that show the answer."""
