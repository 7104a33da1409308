"""The controls and dialogs that both pages are built from."""
