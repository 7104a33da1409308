"""One learner's state, its address, its controls, and the lesson saved as a file."""
