"""A lesson and its run as the plain data that the browser's scripts show."""

import json
from typing import Any

import numpy as np

from explorer.learn.model.lesson import Lesson, Run

Data = dict[str, Any]

_LEGEND_PROBES = 10


def to_json(data: Data) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


def story(lesson: Lesson) -> Data:
    """The words around the picture."""
    words = ("name", "title", "question", "explanation", "invariant", "cost", "tries")
    return {
        **{name: getattr(lesson, name) for name in words},
        "source": lesson.stage.source,
        "pseudocode": lesson.stage.pseudocode,
        "asks": lesson.ask is not None,
    }


def outline(run: Run) -> Data:
    """What all the steps of a run share."""
    across, up = run.axes[0].x, run.axes[0].y
    # A sample's area follows its weight, within limits that keep every one visible.
    sizes = np.clip(np.sqrt(run.w / np.median(run.w)), 0.55, 2.2).round(2)
    return {
        "story": story(run.lesson),
        "count": len(run.trace),
        "milestones": [index for index, step in enumerate(run.trace) if step.milestone],
        "axes": [each.data() for each in run.axes],
        "legends": _legends(run),
        "samples": {"x": across.column(run.x), "y": up.column(run.y), "size": sizes.tolist()},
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
