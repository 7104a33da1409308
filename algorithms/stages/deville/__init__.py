"""The stages of Deville's paper."""
