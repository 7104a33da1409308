"""The stages of Dalai and Leonardi's paper."""
