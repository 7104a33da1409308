"""An upload button whose size limit the server enforces."""

import io
from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui

from explorer.readers import MAX_BYTES
from explorer.visit import Visit

# Small enough that taking one in does not hold up the other visitors.
_CHUNK_BYTES = 1 << 20


class FileUpload(pmui.FileInput):
    """Calls `on_file(name, data)` for each file, and keeps no copy.

    Material's own widget checks the size in the browser only, and joins chunks in quadratic time.
    """

    def __init__(self, visit: Visit, on_file: Callable[[str, bytes], None], **options: Any) -> None:
        self._limit = min(visit.upload_limit or MAX_BYTES, MAX_BYTES)
        options.setdefault("uploaded_label", options.setdefault("label", "Upload"))
        super().__init__(max_file_size=self._limit, chunk_size=_CHUNK_BYTES, **options)
        self._visit, self._on_file = visit, on_file
        self._name = "The file"
        self._received: io.BytesIO | None = None
        visit.on_close(self._discard)

    def _handle_msg(self, message: Any) -> None:
        match message["status"]:
            case "initializing":
                self._name, self._received = "The file", io.BytesIO()
            case "upload_event":
                self._take_chunk(str(message["name"]), memoryview(message["data"]))
            case "finished":
                self._finish()
            case "error" if "exceeds" in message["error"]:
                self._refuse_size()
            case "error":
                self._refuse(f"The upload failed: {message['error']}")

    def _take_chunk(self, name: str, chunk: memoryview) -> None:
        if self._received is None:
            return
        if self._received.tell() == 0:
            self._name = name
        if name != self._name:
            self._refuse("Several files were dropped. Upload one at a time.")
        elif self._received.tell() + chunk.nbytes > self._limit:
            self._refuse_size()
        else:
            self._received.write(chunk)

    def _finish(self) -> None:
        self._send_msg({"status": "finished"})
        if self._received is not None:
            data = self._received.getvalue()
            self._discard()
            self._visit.withdraw("upload")
            self._on_file(self._name, data)

    def _refuse_size(self) -> None:
        self._refuse(f"The file is larger than the {self._limit / 1e6:g} MB that an upload may be.")

    def _refuse(self, reason: str) -> None:
        self._discard()
        self._visit.notify(reason, "error", key="upload")

    def _discard(self) -> None:
        self._received = None
