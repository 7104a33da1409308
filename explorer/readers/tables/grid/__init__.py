"""Cells of text in, typed columns out: what text files and workbooks share."""
