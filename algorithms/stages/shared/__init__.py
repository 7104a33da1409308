"""What stages are made of. Nothing here is a stage itself."""
