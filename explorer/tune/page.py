"""The Tune page: controls on the left, the answer on the right."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar, cast

import panel as pn
import panel_material_ui as pmui
from bokeh.plotting import figure
from panel.viewable import Viewable

import sample_signals
from explorer.learn.player.links import Explanation
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.controls.explaining import StretchDialog, link_for
from explorer.tune.controls.export_dialog import ExportDialog
from explorer.tune.controls.formula_dialog import FormulaDialog
from explorer.tune.controls.goal import GoalControls
from explorer.tune.controls.weights import WeightControls
from explorer.tune.state import verdict
from explorer.tune.state.tuner import Tuner
from explorer.tune.views.figures import Figures
from explorer.tune.views.results import Results
from explorer.widgets.components import Text
from explorer.widgets.file_dialog import FileDialog, naming_controls
from explorer.widgets.material import FULL, Dialog, Input, button, column, follow, menu, row
from sample_signals import Signal

Opened = TypeVar("Opened", bound=Dialog)

SIDEBAR_WIDTH = 292
SIDEBAR = {
    "padding": "16px 14px 8px",
    "background": "var(--panel)",
    "border-right": "1px solid var(--rule)",
    "overflow": "hidden auto",
}
STACK_IF_NARROW = """@media (max-width: 1220px) {
  :host { flex-direction: column !important; min-height: 360px !important; }
}"""
OWN = "own signal"


def tune_page(visit: Visit, start: Signal | Work | None = None) -> Viewable:
    """`start` is what opens when the link names no signal; without it, the ECG."""
    return TunePage(visit, Work(start) if isinstance(start, Signal) else start).view


class TunePage:
    def __init__(self, visit: Visit, start: Work | None = None) -> None:
        self._visit, self._own = visit, start
        self.tuner = Tuner(visit, start)
        self._state = self.tuner.state
        self.figures, self.results = Figures(self.tuner), Results(self.tuner)
        self._signal = Input(menu("Signal", _bundled()), self._choose_signal)
        switch = pmui.Switch(label="Compare", size="small", align="center", margin=(0, 0, 0, 6))
        self._compare = Input(switch, partial(setattr, self._state, "compare"))
        self._notes = Text(**FULL)
        self._dialogs: dict[object, Dialog] = {}
        self._overlays = pn.Column(width=0, height=0, margin=0)
        self._controls = self._sidebar()
        # Within a Material container each widget's arrival lays out that container alone. Within
        # a plain one it would measure all four figures again.
        sidebar = pmui.Column(
            self._controls,
            self._overlays,
            width=SIDEBAR_WIDTH,
            sizing_mode="stretch_height",
            margin=0,
        )
        self.view = pmui.Row(sidebar, self._main(), sizing_mode="stretch_both", margin=0)
        follow(self._state, "work", self._show_signal)
        follow(self._state, "compare", self._show_compare)
        follow(self.tuner, "settled", self._show_notes)
        visit.on_close(partial(setattr, self, "_own", None))
        self.tuner.open_link()

    def _sidebar(self) -> pn.Column:
        sources = row(
            button("Open a file", partial(self._show_dialog, _file_dialog), icon="upload"),
            button("Formula", partial(self._show_dialog, FormulaDialog), icon="functions"),
        )
        export = button(
            "Export or save",
            partial(self._show_dialog, ExportDialog),
            variant="contained",
            icon="download",
        )
        return column(
            column(self._signal.widget, sources),
            GoalControls(self.tuner).view,
            WeightControls(self.tuner, self.figures.start_selecting).view,
            column(row(self._compare.widget, button("Explain this window", self._explain)), export),
            self._notes,
            gap=16,
            width=SIDEBAR_WIDTH,
            sizing_mode="stretch_height",
            # Until a signal has opened, no control has anything to act on.
            styles=SIDEBAR | {"visibility": "hidden"},
        )

    def _main(self) -> pn.Column:
        figures = self.figures
        below = row(
            _pane(figures.curve.figure),
            self.results.table,
            gap=0,
            sizing_mode="stretch_both",
            styles=_share(2.4, 150),
            stylesheets=[STACK_IF_NARROW],
        )
        return column(
            self.results.headline,
            _pane(figures.signal.figure, _share(5.6, 240)),
            _pane(figures.residual.figure, _errors_share(False)),
            _pane(figures.strip.figure, _share(0.7, 62)),
            below,
            gap=2,
            sizing_mode="stretch_both",
            styles={"overflow": "hidden auto"},
        )

    def _choose_signal(self, name: str) -> None:
        own = self._own
        self.tuner.open(lambda: own if own and name == OWN else Work.bundled(name))

    def _show_signal(self) -> None:
        work, options = self._state.work, _bundled()
        name = work.address.get("signal", OWN)
        if name == OWN:
            self._own = work
        elif name not in options.values():
            options[work.signal.title] = name
        if self._own is not None:
            options = {f"Yours: {self._own.signal.title}": OWN} | options
        self._signal.show(options=options, value=name)
        self._controls.styles = self._controls.styles | {"visibility": "visible"}

    def _show_compare(self) -> None:
        self._compare.show(value=self._state.compare)
        # On a smooth curve the methods differ only in their errors, so those get more room.
        self.figures.residual.figure.styles = _errors_share(self._state.compare)

    def _show_notes(self) -> None:
        about = verdict.provenance(self._state.work.signal)
        self._notes.lines = [*map(naming_controls, self.tuner.notices), about]

    def _show_dialog(self, kind: Callable[[Tuner], Opened]) -> Opened:
        """Each is built when it is first asked for, which keeps the first screen quick."""
        if kind not in self._dialogs:
            self._dialogs[kind] = kind(self.tuner)
        self._dialogs[kind].open_in(self._overlays)
        return cast(Opened, self._dialogs[kind])

    def _explain(self) -> None:
        job = partial(link_for, self._state.view)
        self.tuner.with_answer(job, self._open_lesson, key="explain")

    def _open_lesson(self, link: Explanation) -> None:
        if link.notice:
            self._show_dialog(StretchDialog).offer(link)
        else:
            self._visit.open("learn", link.values)


def _file_dialog(tuner: Tuner) -> FileDialog:
    return FileDialog(tuner.visit, tuner.open)


def _bundled() -> dict[str, str]:
    return {title: name for name, title in sample_signals.titles(lessons=False).items()}


def _pane(plot: figure, styles: dict[str, str] | None = None) -> pn.pane.Bokeh:
    plot.styles = styles or {}
    return pn.pane.Bokeh(plot, margin=0)


def _errors_share(compared: bool) -> dict[str, str]:
    return _share(4, 150) if compared else _share(1.7, 100)


def _share(share: float, least: int) -> dict[str, str]:
    """A part of the window's height, but never less than `least` pixels."""
    return {"flex": f"{share} 1 0", "min-height": f"{least}px"}
