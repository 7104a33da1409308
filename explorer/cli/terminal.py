"""What the commands say on standard error."""

import click


class BadInput(click.ClickException):
    """Ends the command with one message and no traceback."""

    exit_code = 2
