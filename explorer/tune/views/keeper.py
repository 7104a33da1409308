"""The way to the browser's own storage, so that the server need write nothing."""

from pathlib import Path
from typing import Any

import param

from explorer.shell.query import encode
from explorer.tune.state.keeping import Keeping
from explorer.tune.state.tuner import Tuner
from explorer.widgets.components import Upload, read_asset
from explorer.widgets.material import follow


class Keeper(Upload):
    present = param.Dict({}, doc="The file on the page, its link, and whether to keep it.")
    wanted = param.String()

    _esm = read_asset("sending.js") + read_asset("keeper.js", Path(__file__).parent / "web")
    _stylesheets = []  # noqa: RUF012

    def __init__(self, tuner: Tuner, keeping: Keeping) -> None:
        super().__init__(wanted=keeping.param.wanted, width=0, height=0, margin=0)
        self._tuner, self._keeping = tuner, keeping
        self.limit = tuner.visit.upload_limit
        self.on_file, self.on_refusal = keeping.restore, keeping.give_up
        follow(tuner.visit, "address", self._show)
        follow(keeping, "forgotten", self._show)
        tuner.visit.on_close(self.forget)

    def _show(self) -> None:
        work = self._tuner.state.work
        if work is None or work.origin is None or work.address:
            self.present = {}
            return
        self._keeping.note_link()
        self.present = {
            "fingerprint": work.origin.fingerprint,
            "name": work.origin.name,
            "link": encode(self._tuner.link),
            "keep": work.origin.fingerprint not in self._keeping.forgotten,
        }

    def _handle_msg(self, data: Any) -> None:
        if "kept" in data:
            self._keeping.take_list(data["kept"], data["refused"])
        elif "lost" in data:
            self._keeping.give_up(ValueError("This browser no longer has the file: open it again."))
        else:
            super()._handle_msg(data)
