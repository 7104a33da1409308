"""Where and for whom the dashboard is served. Light to import, so that mistakes show at once."""

import errno
import ipaddress
import re
import secrets
import socket
from dataclasses import dataclass, field
from urllib.parse import urlsplit

DEFAULT_PORT = 5006

_DEFAULT_PORTS = (":80", ":443")


@dataclass(frozen=True, kw_only=True)
class Hosting:
    address: str = "127.0.0.1"
    prefix: str = ""
    """Empty, or a path that starts with a slash and does not end with one."""
    origins: tuple[str, ...] = ()
    upload_limit: int | None = None
    """In bytes, if it is to be lower than the readers' own."""
    visitor_limit: int = 200
    """Open pages, past which a newcomer is turned away."""
    memory_limit: int | None = None
    """Resident bytes, past which a newcomer is turned away."""
    attempt_limit: int = 10
    """Wrong passwords a minute from one browser."""
    processes: int = 1
    """Each takes an equal share of the visitors and of the memory."""
    password: str | None = field(default=None, repr=False)
    secret: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)
    """Signs cookies and sessions. All the processes of one server share it."""

    def url(self, port: int) -> str:
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.address, self.address)
        return f"http://{f'[{host}]' if ':' in host else host}:{port}{self.prefix}/"

    def allows(self, origin: str, host: str) -> bool:
        """Whether a page from `origin` may connect, in a request that was addressed to `host`."""
        try:
            caller = clean_origin(origin)
            if caller in self.origins:
                return True
            if caller != clean_origin(host):
                return False
        except ValueError:
            return False
        # Any site can point its own name at 127.0.0.1, so a private server trusts no such name.
        return not is_loopback(self.address) or is_loopback(urlsplit(f"//{caller}").hostname or "")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def clean_prefix(text: str) -> str:
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"[\w-][\w.~-]*", part, re.ASCII) for part in parts):
        raise ValueError(f"{text!r} is not a path such as /maths/minimax.")
    return "".join(f"/{part}" for part in parts)


def clean_origin(text: str) -> str:
    """`host` or `host:port`, from either of them or from a whole URL."""
    host = text.lower().split("://")[-1].split("/")[0]
    if not re.fullmatch(r"([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?", host):
        raise ValueError(f"{text!r} is not a host such as example.org or example.org:8443.")
    return host.rpartition(":")[0] if host.endswith(_DEFAULT_PORTS) else host


def listen(address: str, port: int) -> socket.socket:
    """Take the port. Visitors who come before the server is up wait, and are not refused."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        return socket.create_server((address, port), family=family, backlog=256)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise ValueError(
                f"Port {port} is in use. Choose another with --port, or --port 0 for any free one."
            ) from None
        reason = (error.strerror or str(error)).split(" (while")[0]
        raise ValueError(f"Cannot listen on {address}, port {port}: {reason}.") from None
