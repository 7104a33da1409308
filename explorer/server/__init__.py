"""Serving the pages: routes, login, processes and limits."""
