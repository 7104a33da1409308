"""What surrounds a page: the theme, the notices and the bar with the navigation."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2
import panel as pn
import param
from panel.custom import JSComponent
from panel.viewable import Viewable

from explorer.shell import query, theme
from explorer.shell.visit import Visit

WEB = Path(__file__).parent / "web"

TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(WEB), auto_reload=False)
TEMPLATES.globals.update(
    page_css=theme.page_css(), long_link=query.LONG_LINK, long_link_mark=query.LONG_LINK_MARK
)


class Bridge(JSComponent):
    """Carries a visit's notices, address and links to the browser, and Back and Forward from it."""

    address = param.String()
    notices = param.List()
    destination = param.Dict()
    history_key = param.String()
    on_return: Callable[[str], None]

    _esm = (WEB / "bridge.js").read_text(encoding="utf-8")
    _stylesheets = [(WEB / "bridge.css").read_text(encoding="utf-8")]  # noqa: RUF012

    def _handle_msg(self, data: Any) -> None:
        self.on_return(str(data)[: query.LONGEST_LINK])


def render(template: str, **values: object) -> str:
    return TEMPLATES.get_template(template).render(values)


def framed(visit: Visit, *page: Viewable) -> Viewable:
    carried = ("address", "notices", "destination", "history_key")
    bridge = Bridge(margin=0, width=0, height=0, **{name: visit.param[name] for name in carried})
    bridge.on_return = visit.return_to
    return pn.Column(bridge, *page, margin=0, sizing_mode="stretch_both")
