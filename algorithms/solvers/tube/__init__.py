"""The continuous kind: the shortest way through a tube around the samples."""
