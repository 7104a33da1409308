import pytest

from explorer.server.hosting import Hosting, clean_origin, clean_prefix

PRIVATE = Hosting()
CLASSROOM = Hosting(address="0.0.0.0")
PROXIED = Hosting(origins=(clean_origin("https://Maths.example.org/minimax/"),))


@pytest.mark.parametrize(
    ("hosting", "origin", "host", "allowed"),
    [
        (PRIVATE, "http://127.0.0.1:5006", "127.0.0.1:5006", True),
        (PRIVATE, "http://localhost:9000", "localhost:9000", True),  # through an SSH tunnel
        (PRIVATE, "http://[::1]:5006", "[::1]:5006", True),
        (PRIVATE, "http://localhost:3000", "localhost:5006", False),
        (PRIVATE, "http://other.example", "127.0.0.1:5006", False),
        (PRIVATE, "http://other.example:5006", "other.example:5006", False),
        (PRIVATE, "null", "127.0.0.1:5006", False),
        (PRIVATE, "", "127.0.0.1:5006", False),
        (CLASSROOM, "http://192.0.2.7:5006", "192.0.2.7:5006", True),
        (CLASSROOM, "http://other.example", "192.0.2.7:5006", False),
        (PROXIED, "https://maths.example.org", "127.0.0.1:5006", True),
        (PROXIED, "https://maths.example.org:443", "127.0.0.1:5006", True),
        (PROXIED, "https://maths.example.org:8443", "127.0.0.1:5006", False),
        (PROXIED, "https://maths.example.org.other.example", "127.0.0.1:5006", False),
    ],
)
def test_which_pages_may_connect(hosting, origin, host, allowed):
    assert hosting.allows(origin, host) is allowed


@pytest.mark.parametrize(("text", "prefix"), [("", ""), ("/", ""), ("a/b/", "/a/b"), ("/a", "/a")])
def test_a_prefix_is_taken_with_or_without_slashes(text, prefix):
    assert clean_prefix(text) == prefix


def test_the_printed_url_can_be_opened():
    assert CLASSROOM.url(80) == "http://127.0.0.1:80/"
    assert Hosting(address="::1", prefix="/a").url(5006) == "http://[::1]:5006/a/"
