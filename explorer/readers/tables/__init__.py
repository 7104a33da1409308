"""The second step: bytes become a `Table`, whatever their format."""
