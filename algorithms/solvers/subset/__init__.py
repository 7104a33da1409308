"""The fewest samples to keep: a shortest path whose edges are chords (Imai and Iri)."""
