"""The one kind of refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from explorer.readers.phrases import shortened


class ReadError(ValueError):
    """A file, a choice or a formula that cannot be used. The message is plain text for the user."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option
        """The argument that can cure it, such as "dates"."""


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Around a library's parser, which may raise anything at a damaged file."""
    try:
        yield
    except (ReadError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a Rust library is no `Exception`
        detail = shortened(str(error) or type(error).__name__, 100)
        raise ReadError(
            f"This {kind} is damaged or cannot be opened ({detail}): save it again, or as CSV."
        ) from error
