"""The widgets and dialogs that set the state."""
