"""A lesson's run as the plain data that the browser's scripts show."""

import json
from dataclasses import is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Run
from explorer.learn.model.scene import text_of

Data = dict[str, Any]

_LEGEND_PROBES = 10


def to_json(data: Data) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False, default=_plain)


def _plain(value: Any) -> Any:
    return vars(value) if is_dataclass(value) else value.tolist()


def samples_data(axes: Axes, x: ArrayLike, y: ArrayLike, weights: ArrayLike = 1.0) -> Data:
    w = np.broadcast_to(np.asarray(weights, dtype=float), np.shape(x))
    # A sample's area follows its weight, within limits that keep every one visible.
    sizes = np.clip(np.sqrt(w / np.median(w)), 0.55, 2.2).round(2)
    return {"x": axes.x.column(x), "y": axes.y.column(y), "size": sizes.tolist(), "named": True}


def outline(run: Run) -> Data:
    """What all the steps of a run share."""
    if not run.lesson.has_stepper:
        return {"count": 0}
    return {
        "count": len(run.trace),
        "milestones": [index for index, step in enumerate(run.trace) if step.milestone],
        "axes": [each.data() for each in run.axes],
        "legends": _legends(run),
        "samples": samples_data(run.axes[0], run.x, run.y, run.w),
    }


def frame(run: Run, index: int) -> Data:
    """One step: its scene, its words, and the question that may come before it."""
    lesson, step = run.lesson, run.trace[index]
    scene = lesson.draw(run, step)
    if unit := lesson.stage.work_unit:
        scene.show(unit, step.work)
    data = {**scene.data(), "caption": step.caption, "line": step.line}
    if lesson.ask and index and (question := lesson.ask(run, index)):
        data["question"] = {
            "prompt": question.prompt,
            "choices": list(question.choices),
            "answer": int(question.answer),
            "revealed_at": question.revealed_at,
            "marks": question.scene and question.scene.data()["marks"],
            "values": [(name, text_of(value)) for name, value in question.values.items()],
        }
    return data


def _legends(run: Run) -> list[list[Data]]:
    """Each view's legend, gathered from across the trace so that it holds still."""
    last = len(run.trace) - 1
    probes = {min(1, last), *np.linspace(0, last, _LEGEND_PROBES).astype(int).tolist()}
    legends: list[dict[str, Data]] = [{} for _ in run.axes]
    for index in sorted(probes):
        pictures = run.lesson.draw(run, run.trace[index]).pictures
        for legend, picture in zip(legends, pictures, strict=True):
            for mark in picture.marks:
                if mark["legend"]:
                    look = {key: mark[key] for key in mark if not isinstance(mark[key], list)}
                    legend.setdefault(mark["legend"], look)
    return [list(legend.values()) for legend in legends]
