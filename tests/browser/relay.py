"""A network that a test can cut or slow down: a TCP relay on loopback, in front of a server."""

import socket
import threading
from contextlib import suppress


class Relay:
    """`with Relay(server) as relay`: open `relay.url` in place of `server.url`."""

    # What Chromium and Bokeh log about a cut, for `app.excuse(*Relay.COMPLAINTS)`.
    COMPLAINTS = ("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "ERR_SOCKET", "not connected")

    def __init__(self, server):
        self._target = ("127.0.0.1", server.port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = server.url.replace(f":{server.port}", f":{self._listener.getsockname()[1]}")
        self._lock = threading.Lock()
        self._sockets = []
        self._is_cut = False
        self._flowing = threading.Event()
        self._flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cut()
        self._flowing.set()
        _end(self._listener)

    def cut(self):
        """Drop every connection, and each new one, until `mend`."""
        with self._lock:
            self._is_cut = True
            while self._sockets:
                _end(self._sockets.pop())

    def stall(self):
        """Keep the connections open but pass nothing on, until `mend`."""
        self._flowing.clear()

    def mend(self):
        self._is_cut = False
        self._flowing.set()

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                with self._lock:
                    self._join(near)

    def _join(self, near):
        try:
            if self._is_cut:
                raise ConnectionError
            far = socket.create_connection(self._target)
        except OSError:
            _end(near)
            return
        self._sockets += near, far
        for source, sink in ((near, far), (far, near)):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._pump, args=(source, sink), daemon=True).start()

    def _pump(self, source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                self._flowing.wait()
                sink.sendall(data)
        _end(sink)


def _end(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
