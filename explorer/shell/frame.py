"""What surrounds a page: the theme, the notices and the bar with the navigation."""

from pathlib import Path
from typing import Any

import jinja2
import panel_material_ui as pmui
import param
from bokeh.document import Document
from panel.custom import JSComponent
from panel.io.resources import LOCAL_DIST
from panel.viewable import Viewable

from explorer.shell import theme
from explorer.shell.visit import Visit

WEB = Path(__file__).parent / "web"

TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(WEB), auto_reload=False)
TEMPLATES.globals["page_css"] = theme.page_css()


class Bridge(JSComponent):
    """Carries a visit's notices, address and links to the browser."""

    address = param.String()
    notices = param.List()
    destination = param.Dict()

    _esm = (WEB / "bridge.js").read_text(encoding="utf-8")
    _stylesheets = [(WEB / "bridge.css").read_text(encoding="utf-8")]  # noqa: RUF012


def show_page(document: Document, title: str, page: Viewable, visit: Visit) -> None:
    """Fill a served document with the page, inside the frame."""
    # Without dist_url, a page that another process sent would get its styles from Panel's CDN.
    document.template_variables.update(page=title, dist_url=LOCAL_DIST)
    carried = {name: visit.param[name] for name in ("address", "notices", "destination")}
    bridge = Bridge(margin=0, width=0, height=0, **carried)
    root = pmui.Column(
        bridge, page, theme_config=theme.MATERIAL, margin=0, sizing_mode="stretch_both"
    )
    root.server_doc(document, title=f"{title} · Minimax Explorer", location=False)
    model: Any = document.roots[0]
    document.template_variables["widget_script"] = model.esm if model.bundle == "url" else None
    document.config.update(
        reconnect_session=False, notify_connection_status=False, notifications=None
    )
    document.template = TEMPLATES.get_template("page.html")
