"""Small parts that Panel lacks. They show text as text, and never force a new layout."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

from explorer.readers import ReadError, check_size

_WEB = Path(__file__).parent / "web"


def read_asset(name: str, folder: Path = _WEB) -> str:
    return (folder / name).read_text(encoding="utf-8")


class Text(JSComponent):
    lines = param.List()
    tone = param.String("hint", doc="hint, notice or error")

    _esm, _stylesheets = read_asset("text.js"), [read_asset("text.css")]


class TextTable(JSComponent):
    label = param.String()
    content = param.String(doc="JSON: Panel and Bokeh would walk nested lists cell by cell.")

    _esm, _stylesheets = read_asset("table.js"), [read_asset("table.css")]

    def fill(self, caption: str, header: list[str], rows: list[list[str]]) -> None:
        self.content = json.dumps({"caption": caption, "header": header, "rows": rows})


class Upload(JSComponent):
    """Asks for a file piece by piece, so the server holds the size limit and knows the progress."""

    stage = param.String(doc="What the progress bar measures; empty hides it.")
    fraction = param.Number(0.0)
    limit: int | None = None
    """In bytes, if the server allows less than the readers do."""
    on_file: Callable[[str, bytes], None]
    on_refusal: Callable[[Exception], None]

    _esm = read_asset("sending.js") + read_asset("upload.js")
    _stylesheets = [read_asset("upload.css")]  # noqa: RUF012
    _announced: dict[str, Any] | None = None
    _received: bytearray

    def forget(self) -> None:
        self._announced, self._received = None, bytearray()

    def _handle_msg(self, data: Any) -> None:
        try:
            if "size" in data:
                self.forget()
                self._check_size(data["size"], data["name"])
                self._announced = data
            elif self._announced is None or data["serial"] != self._announced["serial"]:
                return
            else:
                self._take(data["piece"], self._announced)
            self._go_on(self._announced)
        except ReadError as refusal:
            self.forget()
            self.on_refusal(refusal)

    def _check_size(self, size: int, name: str) -> None:
        check_size(size, name)
        if self.limit is not None and size > self.limit:
            raise ReadError(f"{name} is larger than this server's limit, {self.limit / 1e6:g} MB.")

    def _take(self, piece: bytes, announced: dict[str, Any]) -> None:
        if not 0 < len(piece) <= announced["size"] - len(self._received):
            raise ReadError(f"{announced['name']} changed while it was sent: choose it again.")
        self._received += piece

    def _go_on(self, announced: dict[str, Any]) -> None:
        offset = len(self._received)
        if offset < announced["size"]:
            self.param.update(stage="Uploading", fraction=offset / announced["size"])
            self._send_msg({"serial": announced["serial"], "offset": offset})
            return
        content = bytes(self._received)
        self.forget()
        self.on_file(str(announced["name"]), content)
