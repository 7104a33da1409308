"""Everything that a person touches: the dashboard, the command line, readers and exports."""
