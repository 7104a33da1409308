"""The present fit as a command, and as a Python script, that make it again."""

import re
import shlex
from dataclasses import fields
from pathlib import PurePosixPath

from algorithms.question import Question
from explorer.exports import file_name
from explorer.shell.saved_work import SUFFIX, Work
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.keys import fit_texts_of
from explorer.tune.settings.links import read_options
from explorer.widgets.numbers import exact


def saved_name(work: Work) -> str:
    return PurePosixPath(file_name(work.signal, "json")).with_suffix(SUFFIX).name


def needed_file(state: TuneState) -> str:
    """What must be in the folder where the command or the script runs."""
    if state.work.address:
        return ""
    if name := _readable_file(state):
        return f"Run it in the folder of {name}."
    return f"Press “Save work” first, and run it in the folder of {saved_name(state.work)}."


def as_command(state: TuneState) -> str:
    work, texts = state.work, fit_texts_of(state)
    if "signal" in work.address:
        words = ["--sample", work.address["signal"]]
    elif work.formula:
        formula, start, stop, samples = work.formula
        words = [
            "--formula",
            formula,
            "--range",
            exact(start),
            exact(stop),
            "--samples",
            str(samples),
        ]
    elif name := _readable_file(state):
        words = [f"./{name}" if name.startswith("-") else name]
        for option, value in read_options(work).items():
            for each in value if isinstance(value, list | tuple) else [value]:
                words += [flag_of(option), str(each)]
        is_every_row = work.reading and len(work.reading.table) == len(work.signal)
        if state.base.name == "relative" and not (state.base.floor or is_every_row):
            texts["weights"] = "1/abs(y)"  # "relative" would weigh rows before they are merged
    else:
        return shlex.join(["minimax-explorer", "fit", saved_name(work)])
    if formula := texts.pop("weight_formula", ""):
        # A lone word or number would be taken for a column.
        texts["weights"] = f"1*{formula}" if re.fullmatch(r"\s*\w+\s*", formula) else formula
    words += [word for key, text in texts.items() for word in (flag_of(key), text)]
    return shlex.join(["minimax-explorer", "fit", *words])


def as_python(state: TuneState) -> str:
    imports, source = _source_lines(state)
    weights = _weight_lines(state)
    question, plain = state.request.question, Question()
    arguments = ["signal.x", "signal.y", *["weights=weights"] * bool(weights)] + [
        f"{each.name}={getattr(question, each.name)!r}"
        for each in fields(question)
        if getattr(question, each.name) != getattr(plain, each.name)
    ]
    body = "\n".join([*source, *weights, f"f = fit({', '.join(arguments)})", "print(f)"])
    head = ["import numpy as np"] * ("np." in "".join(weights)) + ["from algorithms import fit"]
    head += ["from explorer import readers"] * ("readers." in body)
    return "\n".join([*head, *imports, "", body, ""])


def flag_of(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _readable_file(state: TuneState) -> str | None:
    """The file's name, if the command would read from it just what the page has."""
    origin, reading = state.work.origin, state.work.reading
    if origin is None or reading is None or not PurePosixPath(origin.name).suffix:
        return None
    # A column of weights decides how rows merge, and a header such as "2" hides that position.
    if reading.weights and state.base.name != "column":
        return None
    return None if any(each.name.isdecimal() for each in reading.table.columns) else origin.name


def _source_lines(state: TuneState) -> tuple[list[str], list[str]]:
    """The imports, and the lines that set `signal`."""
    work = state.work
    if "signal" in work.address:
        return ["import sample_signals"], [
            f"signal = sample_signals.load({work.address['signal']!r})"
        ]
    if work.formula:
        return [], [f"signal = readers.formula_signal{work.formula!r}"]
    if name := _readable_file(state):
        options = "".join(f", {key}={value!r}" for key, value in read_options(work).items())
        return ["from pathlib import Path"], [
            f"opened = readers.read_file(Path({name!r}){options})",
            "signal = opened.signal",
        ]
    imports = ["from explorer.shell.saved_work import open_work", "from pathlib import Path"]
    return imports, [f"opened = open_work(Path({saved_name(work)!r}))", "signal = opened.signal"]


def _weight_lines(state: TuneState) -> list[str]:
    base, weighting = state.base, state.weighting
    columns = "" if state.work.address else ", opened.columns"
    values = {
        "uniform": None,
        "column": "signal.weights",
        "relative": "1 / np.abs(signal.y)",
        "formula": f"readers.formula_weights({base.formula!r}, signal{columns})",
    }[base.name]
    if base.floor:
        values = f"1 / np.maximum(np.abs(signal.y), {base.floor!r})"
    if not weighting.shaped:
        return [f"weights = {values}"] if values else []
    steps = [
        f"weights[{samples.start}:{samples.stop}] {'=' if replaces else '*='} {factor!r}"
        for samples, factor, replaces in weighting.steps(state.plotted)
    ]
    lines = ["weights = np.ones(len(signal))  # bands and regions, by sample", *steps]
    return [*lines, f"weights *= {values}"] if values else lines
