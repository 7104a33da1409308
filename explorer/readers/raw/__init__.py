"""The first step: a path, a stream or an archive becomes bytes, and bytes become lines."""
