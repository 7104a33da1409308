"""What every page has: its frame, theme, address, notices, worker and saved work."""
