"""One file a lesson, and nothing else."""
