"""Opens a visitor's own file or pasted cells: upload, preview, column pickers and notices."""

import re
import threading
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

import panel as pn

from explorer import readers
from explorer.readers import ReadError, Table
from explorer.readers.phrases import counted
from explorer.shell.saved_work import Origin, Work, is_saved_work, load_work
from explorer.shell.visit import Visit
from explorer.widgets.components import Text, TextTable, Upload
from explorer.widgets.material import FULL, Dialog, Input, column, menu, row, show_error, text_box

Opener = Callable[[Callable[[], Work], Callable[[Work], None], Callable[[Exception], None]], None]
"""`open_work(make, done, failed)` turns a page to the work that `make` returns in the worker."""

Recall = Callable[[Origin], Mapping[str, Any]]
"""Gives the options with which a file was last read."""

AUTOMATIC: dict[str, Any] = {"Automatic": ""}
LABELS = {
    "x": "x column",
    "y": "y column",
    "weights": "Weights column",
    "rows": "Rows",
    "missing": "Missing values",
    "layout": "Layout",
    "dates": "Dates",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "sheet": "Sheet",
}
# Of the pickers' row: a column's name needs more room than a range of rows.
SHARES = {"x": 1.38, "y": 1.38, "weights": 1.05, "rows": 0.7, "missing": 1.19}
_FLAG = re.compile(rf"(?<![^\s(])--({'|'.join(LABELS)})\b(?:=(\S+))?")
_COLUMNS = ("x", "y", "weights")
PREVIEW_ROWS = 20
PROGRESS_SECONDS = 0.2


class FileDialog(Dialog):
    """The page turns to a file as soon as it reads well. Until then nothing changes."""

    def __init__(self, visit: Visit, open_work: Opener, recall: Recall | None = None) -> None:
        self._visit, self._open_work, self._recall = visit, open_work, recall
        self._file: tuple[str, bytes, Origin] | None = None
        self._recalled: dict[str, Any] = {}
        self._axes: tuple[Any, Any] = ("", "")
        self._table: Table | None = None
        self._in_part = False
        """The file was refused as a whole, so that other rows mean reading it again."""
        self._upload = Upload(**FULL)
        self._upload.limit = visit.upload_limit
        self._upload.on_file, self._upload.on_refusal = self._take_file, self._refuse
        self._warnings = Text(tone="error", visible=False, **FULL)
        self._messages = Text(lines=[readers.LIMITS], **FULL)
        self._tables = Input(
            menu("Table", AUTOMATIC, visible=False, margin=(10, 0, 0, 0)), self._take_table
        )
        self._preview = TextTable(label="Preview", height=160, **FULL)
        self._choice = _inputs(
            self._choose,
            x=menu(LABELS["x"], AUTOMATIC),
            y=menu(LABELS["y"], AUTOMATIC),
            weights=menu(LABELS["weights"], AUTOMATIC),
        )
        self._choice["rows"] = Input(
            text_box(LABELS["rows"], placeholder="first:last"),
            lambda _: self._read() if self._in_part else self._choose(),
        )
        self._choice |= _inputs(
            self._choose, missing=text_box(LABELS["missing"], placeholder="-9999 -99.99")
        )
        layouts = _or_automatic(readers.LAYOUTS)
        self._choice["layout"] = Input(menu(LABELS["layout"], layouts), lambda _: self._afresh())
        self._format = _inputs(
            self._read,
            dates=menu(LABELS["dates"], _or_automatic(readers.DATE_ORDERS)),
            separator=menu(LABELS["separator"], _or_automatic(readers.SEPARATORS)),
            decimal=menu(LABELS["decimal"], _or_automatic(readers.DECIMALS)),
            encoding=text_box(LABELS["encoding"], placeholder="cp1252"),
            sheet=menu(LABELS["sheet"], AUTOMATIC, disabled=True),
        )
        for name, field in (self._choice | self._format).items():
            field.widget.styles = {"flex": f"{SHARES.get(name, 1)} 1 0", "min-width": "100px"}
        *picks, layout = self._choice.values()
        shown = (self._tables.widget, self._preview, _row_of(picks))
        self._choosing = column(*shown, gap=14, visible=False)
        formats = (*self._format.values(), layout)
        self._formatting = _row_of(formats, visible=False, margin=(4, 0, 0, 0))
        parts = (self._upload, self._warnings, self._messages, self._choosing, self._formatting)
        super().__init__("Open a file", *parts, width=820)
        visit.on_close(self._forget)

    def _take_file(self, name: str, content: bytes) -> None:
        self._forget()
        self._choosing.visible = self._formatting.visible = False
        for field in (*self._format.values(), *self._choice.values()):
            field.show(value="")
        origin = Origin.of(name, content)
        if is_saved_work(content):
            load = partial(load_work, content, origin, self._visit.upload_limit)
            self._open_work(load, self._opened_work, self._refuse)
        else:
            self._file = name, content, origin
            self._recalled = dict(self._recall(origin)) if self._recall else {}
            if sheet := self._recalled.get("sheet"):
                self._format["sheet"].show(options=AUTOMATIC | {str(sheet): sheet})
            self._preset(self._format)
            self._read()

    def _preset(self, fields: dict[str, Input]) -> None:
        for name, field in fields.items():
            value = self._recalled.pop(name, "")
            offered = getattr(field.widget, "options", None)
            if value and (offered is None or value in offered.values()):
                field.show(value=" ".join(value) if name == "missing" else value)

    def _read(self) -> None:
        if self._file is None:
            return
        name, content, _ = self._file
        self._upload.param.update(stage="Reading", fraction=0.0)
        options = _values(self._format)
        options["max_bytes"] = self._visit.upload_limit
        if self._in_part:
            options["rows"] = self._choice["rows"].widget.value
        read = partial(readers.read_table, content, name=name, **options)
        worker = self._visit.worker
        worker.cancel("read")
        worker.submit(partial(with_progress, read), self._advance, self._refuse_table, key="read")

    def _advance(self, result: float | Table) -> None:
        if not isinstance(result, Table):
            self._upload.fraction = result
            return
        self._table = result
        sheets = {f"{position}. {name}": position for position, name in enumerate(result.sheets, 1)}
        self._format["sheet"].show(options=AUTOMATIC | sheets, disabled=not sheets)
        self._show_table(result)
        for name in _COLUMNS:
            # The column may be one of another table, which the recalled rows choose.
            if (position := self._recalled.get(name, "")) and str(position).isdecimal():
                offered = self._choice[name].widget.options
                if position not in offered.values():
                    self._choice[name].show(options=offered | {f"{position}.": position})
            self._choice[name].show(value="")
        self._preset(self._choice)
        self._choose()

    def _take_table(self, rows: str) -> None:
        self._choice["rows"].show(value=rows)
        self._afresh()

    def _afresh(self) -> None:
        """Another table, or another layout, has other columns."""
        for name in _COLUMNS:
            self._choice[name].show(value="")
        self._choose()

    def _show_table(self, table: Table) -> None:
        caption = f"{table.name}: {counted(len(table), 'row')}"
        rows = [[str(number), *cells] for number, cells in table.preview(PREVIEW_ROWS)]
        self._preview.fill(caption, ["row", *(each.label for each in table.columns)], rows)
        numbers, counting = _columns(table, "number"), {"None: count": readers.NO_COLUMN}
        options = {
            "x": AUTOMATIC | _columns(table, "number", "time") | counting,
            "y": AUTOMATIC | numbers,
            "weights": {"None": ""} | numbers,
        }
        for name, choices in options.items():
            kept = self._choice[name].widget.value
            self._choice[name].show(options=choices, value=kept if kept in choices.values() else "")
        tables = {f"Rows {each.summary}": each.span for each in table.tables} or AUTOMATIC
        current = table.span if table.span in tables.values() else ""
        offered = tables if current else AUTOMATIC | tables
        self._tables.show(options=offered, value=current, visible=bool(table.tables))
        self._choosing.visible = self._formatting.visible = self._preview.visible = True

    def _choose(self) -> None:
        if (table := self._table) is None or self._file is None:
            return
        self._part_axes()
        options = _values(self._choice)
        options["missing"] = options.get("missing", "").split()
        origin = self._file[2].read_with(_values(self._format) | options)

        def make() -> Work:
            return Work.from_reading(readers.read_signal(table, **options), origin)

        self._open_work(make, self._opened_table, self._refuse)

    def _part_axes(self) -> None:
        """When one axis takes the other's column, the two swap."""
        x, y = self._choice["x"], self._choice["y"]
        if x.widget.value and x.widget.value == y.widget.value:
            old_x, old_y = self._axes
            other, freed = (y, old_x) if x.widget.value != old_x else (x, old_y)
            other.show(value=freed if freed in other.widget.options.values() else "")
        self._axes = x.widget.value, y.widget.value

    def _opened_table(self, work: Work) -> None:
        assert work.reading is not None
        self._show_table(work.reading.table)
        self._axes = work.reading.x or readers.NO_COLUMN, work.reading.y
        for name, value in zip("xy", self._axes, strict=True):
            self._choice[name].show(value=value)
        opened = f"Opened {counted(len(work.signal), 'sample')}."
        self._say("notice", opened, *work.signal.notices)

    def _opened_work(self, work: Work) -> None:
        self._say("hint", readers.LIMITS)
        self.close()

    def _refuse_table(self, error: Exception) -> None:
        self._table = None
        self._in_part |= isinstance(error, ReadError) and error.option == "rows"
        self._choosing.visible, self._formatting.visible = self._in_part, True
        self._preview.visible = self._tables.widget.visible = False
        self._refuse(error)

    def _refuse(self, error: Exception) -> None:
        if isinstance(error, ReadError):
            self._say("error", str(error), cure=error.option)
        else:
            self._say("error")
            show_error(self._messages, error, self._visit)

    def _say(self, tone: str, *lines: str, cure: str | None = None) -> None:
        """`cure` names the option that would lift a refusal."""
        self._upload.stage = ""
        said = [naming_controls(line) for line in lines]
        warnings = [line for line in said if line.startswith(readers.WARNING)]
        self._warnings.param.update(lines=warnings, visible=bool(warnings))
        self._messages.param.update(tone=tone, lines=[x for x in said if x not in warnings])
        for name, field in (self._choice | self._format).items():
            field.show(error_state=name == cure)

    def _forget(self) -> None:
        self._visit.worker.cancel("read")
        self._file, self._table, self._in_part = None, None, False
        self._upload.forget()


def naming_controls(message: str) -> str:
    """The readers point to the command line's flags; here each flag is a control."""

    def control(flag: re.Match[str]) -> str:
        return f"{f'{flag[2]} under ' if flag[2] else ''}“{LABELS[flag[1]]}”"

    return _FLAG.sub(control, message)


def with_progress(read: Callable[..., Table]) -> Generator[float | Table, None, None]:
    """Yields how far `read` has come, and then its table. Closing the generator stops it."""
    fraction, abandoned = 0.0, threading.Event()

    def note(done: float) -> None:
        nonlocal fraction
        fraction = done
        if abandoned.is_set():
            raise CancelledError

    reader = ThreadPoolExecutor(1, "reader")
    try:
        reading = reader.submit(read, progress=note)
        while not wait([reading], PROGRESS_SECONDS).done:
            yield fraction
        yield reading.result()
    finally:
        abandoned.set()
        reader.shutdown(wait=False)


def _inputs(on_input: Callable[[], None], **widgets: Any) -> dict[str, Input]:
    return {name: Input(widget, lambda value: on_input()) for name, widget in widgets.items()}


def _row_of(inputs: Iterable[Input], **options: Any) -> pn.Row:
    fields = row(*(each.widget for each in inputs), **options)
    fields.styles = fields.styles | {"flex-wrap": "wrap", "row-gap": "14px"}
    return fields


def _values(inputs: dict[str, Input]) -> dict[str, Any]:
    """The options that were set; the reader detects the others."""
    return {name: each.widget.value for name, each in inputs.items() if each.widget.value}


def _or_automatic(names: Iterable[str]) -> dict[str, Any]:
    return AUTOMATIC | {name.capitalize(): name for name in names}


def _columns(table: Table, *kinds: str) -> dict[str, Any]:
    """Numbered, since two columns may have one name."""
    chosen = [each for each in table.columns if each.kind in kinds]
    return {f"{each.position}. {each.label}": each.position for each in chosen}
