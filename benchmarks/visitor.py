"""A visitor without a browser: it speaks Bokeh's protocol, so that many fit on one machine."""

import asyncio
import itertools
import json
import re
import time
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import urlsplit

from bokeh.core.serialization import Buffer, Deserializer, Serialized
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 120
_DRAWN = {
    "kind": "MessageSent",
    "msg_type": "bokeh_event",
    "msg_data": {"type": "event", "name": "document_ready", "values": {"type": "map"}},
}


class Visitor:
    """`models` holds the attributes of the page's models by id, kept up to date."""

    def __init__(self) -> None:
        self.models: dict[str, dict[str, Any]] = {}
        self._ids = itertools.count()
        self._buffers: dict[str, list[Buffer]] = {}
        self._changed = asyncio.Event()
        self._arrived = 0.0
        self._version = None

    async def open(self, url: str) -> "Visitor":
        await self.load(url)
        self.say_drawn()
        return self

    async def load(self, url: str) -> None:
        page = await AsyncHTTPClient(max_clients=100).fetch(url, request_timeout=PATIENCE)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        address = urlsplit(url)
        request = HTTPRequest(
            f"ws://{address.netloc}{address.path.rstrip('/')}/ws?{address.query}",
            headers={"Origin": f"http://{address.netloc}"},
            request_timeout=PATIENCE,
        )
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token])
        self._socket.protocol.set_nodelay(True)  # as browsers do
        if address.fragment:  # a long link
            self._socket.write_message(address.fragment)
        await self._receive()  # the greeting
        self._send("PULL-DOC-REQ", {})
        self._listening = asyncio.create_task(self._listen())
        await self.wait_until(lambda: self.models)

    def say_drawn(self) -> None:
        self._send("PATCH-DOC", {"events": [_DRAWN]})

    def tell(self, name: str, model: str, **values: Any) -> None:
        """Send an event of this name from a model."""
        event = {"type": "event", "name": name, "values": _map(model={"id": model}, **values)}
        self._send("PATCH-DOC", {"events": [_DRAWN | {"msg_data": event}]})

    async def ask_server(self) -> None:
        """Returns once the server has read all that was sent before."""
        self._version = None
        self._send("SERVER-INFO-REQ", {})
        await self.wait_until(lambda: self._version)

    def close(self) -> None:
        self._listening.cancel()
        self._socket.close()

    def find(self, attribute: str, value: Any = None) -> str:
        """The id of the model that has this attribute, with this value if one is given."""
        return next(
            key
            for key, model in self.models.items()
            if attribute in model and value in (None, model[attribute])
        )

    def columns(self, name: str) -> dict[str, Any]:
        source = self.find("name", name)
        data = Serialized(self.models[source]["data"], self._buffers.get(source))
        return Deserializer().deserialize(data)

    @property
    def address(self) -> str:
        return self.models[self.find("destination")].get("address", "")

    @property
    def has_picture(self) -> bool:
        """Tune's address comes with its first picture, and Learn's `run` holds its first."""
        return bool(self.address or any(model.get("run") for model in self.models.values()))

    @property
    def notices(self) -> list[Any]:
        return self.models[self.find("destination")].get("notices", [])

    @property
    def busy(self) -> bool:
        return self.models[self.find("busy")]["busy"]

    async def move(self, label: str, change: int) -> float:
        """Move a slider. Returns the seconds until the picture comes, with its new address."""
        form, content = next(
            (key, json.loads(model["content"]))
            for key, model in self.models.items()
            if str(model.get("content")).startswith('{"heard"')
        )
        owner = next(key for key, each in self.models.items() if _id_of(each.get("data")) == form)
        position = _part(content, label)["value"] + change
        act = _map(serial=content["heard"] + 1, key=label, value=position)
        before, began = self.address, time.perf_counter()
        self.tell("data_event", owner, data=act)
        await self.wait_until(lambda: self.address != before)
        return self._arrived - began

    async def wait_until(self, condition: Callable[[], Any]) -> None:
        async with asyncio.timeout(PATIENCE):
            while not condition():
                if self._listening.done():
                    self._listening.result()
                self._changed.clear()
                await self._changed.wait()

    def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": str(next(self._ids)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _read(self) -> Any:
        if (part := await self._socket.read_message()) is None:
            raise ConnectionError("The server closed the connection.")
        return part

    async def _receive(self) -> tuple[dict[str, Any], list[Buffer]]:
        header, _, content = [json.loads(await self._read()) for _ in range(3)]
        if header["msgtype"] == "ERROR":
            raise RuntimeError(content["text"])
        buffers = [
            Buffer(json.loads(await self._read())["id"], await self._read())
            for _ in range(header.get("num_buffers", 0))
        ]
        return content, buffers

    async def _listen(self) -> None:
        try:
            while True:
                self._apply(*await self._receive())
                self._arrived = time.perf_counter()
                self._changed.set()
        finally:
            self._changed.set()

    def _apply(self, content: dict[str, Any], buffers: list[Buffer]) -> None:
        self._version = content.get("version_info", self._version)
        for model in _models_in(content.get("doc")):
            self.models[model["id"]] = model.get("attributes", {})
            self._buffers[model["id"]] = buffers
        for event in content.get("events", ()):
            if "attr" in event:
                key = event["model"]["id"]
                self.models.setdefault(key, {})[event["attr"]] = event.get("new", event.get("data"))
                self._buffers[key] = buffers


def _map(**entries: Any) -> dict[str, Any]:
    return {"type": "map", "entries": list(entries.items())}


def _id_of(reference: Any) -> str | None:
    return reference.get("id") if isinstance(reference, dict) else None


def _part(part: dict[str, Any], label: str) -> Any:
    """The control with this label, in the description of a `Form`."""
    if part.get("label") == label:
        return part
    return next(filter(None, (_part(each, label) for each in part.get("parts", ()))), None)


def _models_in(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        if value.get("type") == "object" and "id" in value:
            yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _models_in(item)
