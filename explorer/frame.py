"""What surrounds a page: the theme, the notices and, when served, the bar with the navigation."""

from functools import partial
from pathlib import Path

import jinja2
import panel as pn
import panel_material_ui as pmui
import param
from bokeh.document import Document
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from panel.viewable import Viewable

from explorer import theme
from explorer.visit import Visit
from explorer.worker import Action

WEB = Path(__file__).parent / "web"

TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(WEB), auto_reload=False)
TEMPLATES.globals["page_css"] = theme.page_css()


class Bridge(JSComponent):
    """Carries a visit's notices, address and links to the browser."""

    address = param.String()
    notices = param.List()
    destination = param.Dict()
    served = param.Boolean()

    _esm = (WEB / "bridge.js").read_text(encoding="utf-8")
    _stylesheets = [(WEB / "bridge.css").read_text(encoding="utf-8")]  # noqa: RUF012


def themed(page: Viewable, visit: Visit, **layout: object) -> Viewable:
    """The page with the Material theme and a place for its notices."""
    carried = {name: visit.param[name] for name in ("address", "notices", "destination")}
    bridge = Bridge(served=visit.served, margin=0, width=0, height=0, **carried)
    return pmui.Column(bridge, page, theme_config=theme.MATERIAL, margin=0, **layout)


def open_visit(document: Document, upload_limit: int | None) -> Visit:
    """The visit that a served document belongs to. It closes with the session."""
    arguments = pn.state.session_args.items()
    query = {key: values[-1].decode(errors="replace") for key, values in arguments}
    visit = Visit(query, partial(_deliver, document), served=True, upload_limit=upload_limit)
    document.on_session_destroyed(lambda context: visit.close())
    return visit


def show_page(document: Document, title: str, page: Viewable, visit: Visit) -> None:
    """Fill a served document with the page, inside the frame."""
    root = themed(page, visit, sizing_mode="stretch_both")
    root.server_doc(document, title=f"{title} · Minimax Explorer", location=False)
    document.config.update(
        reconnect_session=False, notify_connection_status=False, notifications=None
    )
    document.template = TEMPLATES.get_template("page.html")
    document.template_variables["page"] = title


def _deliver(document: Document, action: Action) -> None:
    def in_one_message() -> None:
        with set_curdoc(document), pn.io.hold(document):
            action()

    document.add_next_tick_callback(in_one_message)
