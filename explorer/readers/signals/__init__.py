"""The last step: a `Table` and the user's choices, or a formula, become a `Signal`."""
