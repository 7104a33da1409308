"""Says why the first run takes a while."""

from contextlib import AbstractContextManager

from numba.core import event

from explorer.cli.terminal import say


def noting_compilation() -> AbstractContextManager[object]:
    return event.install_listener("numba:compile", _CompilingNotice())


class _CompilingNotice(event.Listener):
    said = False

    def on_start(self, _: event.Event) -> None:
        if not self.said:
            self.said = True
            say("Compiling the solver. This happens once.")

    def on_end(self, _: event.Event) -> None:
        pass
