"""The Tune page: controls on the left, the answer on the right; on a phone, one above the other."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import panel as pn
from panel.viewable import Viewable

from explorer.readers import WARNING
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.controls.comparing import CompareControls
from explorer.tune.controls.constraining import ConstraintControls
from explorer.tune.controls.desk import Desk
from explorer.tune.controls.explaining import explain_window
from explorer.tune.controls.export_dialog import ExportDialog
from explorer.tune.controls.goal import goal_controls
from explorer.tune.controls.regions import RegionControls
from explorer.tune.controls.signals import SignalControls
from explorer.tune.controls.weights import weight_controls
from explorer.tune.settings.choices import NAMES
from explorer.tune.state import verdict
from explorer.tune.state.keeping import Keeping
from explorer.tune.state.naming import naming_controls
from explorer.tune.state.tuner import Tuner
from explorer.tune.views.figures import Figures
from explorer.tune.views.keeper import Keeper
from explorer.tune.views.results import Results
from explorer.widgets.components import read_asset
from explorer.widgets.form import Part, Parts, button, group, text
from explorer.widgets.material import follow
from sample_signals import Signal

_LAYOUT = read_asset("layout.css", Path(__file__).parent / "views" / "web")


def tune_page(visit: Visit, start: Signal | Work | None = None) -> Viewable:
    """`start` is what opens when the link names no signal; without it, the ECG."""
    return TunePage(visit, Work(start) if isinstance(start, Signal) else start).view


class TunePage:
    def __init__(self, visit: Visit, start: Work | None = None) -> None:
        self.tuner = tuner = Tuner(visit, start)
        self._state, self.keeping = tuner.state, Keeping(tuner)
        self.figures, self.results = Figures(tuner), Results(tuner)
        self.desk = desk = Desk(tuner, self._controls, css_classes=["controls"], margin=0)
        unseen = pn.Column(
            Keeper(tuner, self.keeping), self.figures.grips, css_classes=["unseen"], margin=0
        )
        self._signals = SignalControls(desk, self.keeping, unseen)
        self._regions = RegionControls(desk, self.figures.start_drawing)
        self._constraints = ConstraintControls(desk)
        self.figures.on_click = self._constraints.click_at
        self._compare, self._export = CompareControls(desk), ExportDialog(desk)
        self.view = pn.Column(
            desk.form,
            self.results.headline,
            *self._plots(),
            self.results.table,
            unseen,
            stylesheets=[_LAYOUT],
            sizing_mode="stretch_both",
            margin=0,
        )
        # After the history, which says whether there is anything to undo.
        self._state.param.watch(lambda *events: desk.form.refresh(), NAMES, precedence=1)
        follow(tuner, "notices region_errors", desk.form.refresh)
        follow(self.keeping, "files refused forgotten", desk.form.refresh)
        follow(self._state, "compare pin", self._share_height)
        self.keeping.open_link()

    def _plots(self) -> Iterator[pn.pane.Bokeh]:
        figures = self.figures
        for plot in (figures.signal, figures.residual, figures.strip, figures.curve):
            plot.figure.styles = {"grid-area": plot.figure.name}
            yield pn.pane.Bokeh(plot.figure, margin=0)

    def _share_height(self) -> None:
        # On a smooth curve the methods differ only in their errors, so those get more room.
        self.view.styles = {"--errors": "4fr"} if self._state.compare or self._state.pin else {}

    def _controls(self) -> Parts:
        desk, notices = self.desk, [naming_controls(each) for each in self.tuner.notices]
        return [
            group(
                "column",
                self._signals.part(),
                text(*(each for each in notices if each.startswith(WARNING)), tone="error"),
            ),
            goal_controls(desk, self._constraints.part()),
            group("column", *weight_controls(desk)),
            group("column tight", self._regions.part(), self._compare.part()),
            group(
                "column",
                self._tools(),
                button("Explain this window", partial(explain_window, desk)),
                button("Export or save", self._export.open, "main", icon="download"),
            ),
            text(
                *(each for each in notices if not each.startswith(WARNING)),
                verdict.provenance(self._state.work.signal),
            ),
        ]

    def _tools(self) -> Part:
        state, history = self._state, self.tuner.history
        undo = {"icon": "undo", "keys": ["Z"], "disabled": not history.can_undo}
        redo = {"icon": "redo", "keys": ["Shift+Z", "Y"], "disabled": not history.can_redo}
        axes = (
            button(f"Log {axis}", partial(state.set_log, axis, not is_on), "quiet", pressed=is_on)
            for axis in "xy"
            for is_on in [axis in state.log]
        )
        steps = (
            button("Undo", history.undo, "quiet", **undo),
            button("Redo", history.redo, "quiet", **redo),
        )
        return group("row tools", *steps, *axes)
