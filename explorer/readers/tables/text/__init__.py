"""Bytes of text in, cells out."""
