"""The `thin` command's work: a file, its log, the rows to keep, and those rows as bytes."""
