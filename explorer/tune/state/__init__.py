"""What a visitor has chosen, and the answer to it. Nothing here needs a browser."""
