"""The present fit as a command, and as a Python script, that make it again."""

import re
import shlex
from dataclasses import fields, replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from algorithms.constraints import NO_CONSTRAINTS, Constraints
from explorer.exports import file_name
from explorer.shell.saved_work import SUFFIX, Work
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.constraints import knots_text, through_texts
from explorer.tune.settings.keys import FIT_KEYS, PREPARING, texts_of
from explorer.tune.settings.links import read_options
from explorer.tune.settings.weights import steps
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
    work = state.work
    if "signal" in work.address:
        words = ["--sample", work.address["signal"]]
    elif name := _readable_file(state):
        words = [f"./{name}" if name.startswith("-") else name]
        for option, value in read_options(work).items():
            for each in value if isinstance(value, list | tuple) else [value]:
                words += [flag_of(option), str(each)]
    elif not (words := formula_flags(work)):
        return shlex.join(["minimax-explorer", "fit", saved_name(work)])
    return shlex.join(["minimax-explorer", "fit", *words, *fit_flags(state)])


def formula_flags(work: Work) -> list[str]:
    if work.formula is None:
        return []
    formula, start, stop, samples = work.formula
    return ["--formula", formula, "--range", exact(start), exact(stop), "--samples", str(samples)]


def fit_flags(state: TuneState) -> list[str]:
    """All that follows the flags which name the signal."""
    work, base = state.work, state.base
    texts = {key: text for key, text in texts_of(state).items() if key in (*PREPARING, *FIT_KEYS)}
    has_merged = work.reading and len(work.reading.table) != len(work.signal)
    if formula := texts.pop("weight_formula", ""):
        # A lone word or number would be taken for a column.
        texts["weights"] = f"1*{formula}" if re.fullmatch(r"\s*\w+\s*", formula) else formula
    elif floor := texts.pop("floor", ""):
        texts["weights"] = f"1/max(abs(y),{floor})"
    elif base.name == "relative" and has_merged:
        texts["weights"] = "1/abs(y)"  # "relative" would weigh rows before they are merged
    words = ["--log-samples"] * bool(texts.pop("log_samples", ""))
    for each in fields(Constraints):
        texts.pop(each.name, None)
    words += [word for key, text in texts.items() for word in (flag_of(key), text)]
    return words + _constraint_flags(state.constraints)


def _constraint_flags(asked: Constraints) -> list[str]:
    words = ["--limits", *map(exact, asked.bounds)] if asked.limits else []
    words += [word for text in through_texts(asked.through) for word in ("--through", text)]
    words += ["--monotone", asked.monotone] if asked.monotone else []
    words += ["--knots", knots_text(asked.knots)] if asked.knots else []
    return words + ["--round-output"] * asked.round_output


def as_python(state: TuneState) -> str:
    imports, source = _source_lines(state)
    if preparation := state.work.preparation:
        names = f"Preparation, {'carried_columns, ' * _names_columns(state)}prepare"
        imports.append(f"from explorer.readers.preparation import {names}")
        source.append(f"steps = Preparation({_keywords(preparation)})")
        source.append(f"signal = prepare(signal, steps{_made_by(state)})")
    if _names_columns(state):
        carried = "carried_columns(opened.signal, steps, opened.columns, len(signal))"
        source.append(f"columns = {carried if preparation else 'opened.columns'}")
    weights = _weight_lines(state)
    arguments = ["signal.x", "signal.y", *["weights=weights"] * bool(weights)]
    question = replace(state.request.question, constraints=NO_CONSTRAINTS)
    arguments += filter(None, map(_keywords, (question, state.constraints)))
    body = "\n".join([*source, *weights, f"f = fit({', '.join(arguments)})", "print(f)"])
    head = ["import numpy as np"] * ("np." in "".join(weights)) + ["from algorithms import fit"]
    head += ["from explorer import readers"] * ("readers." in body)
    return "\n".join([*head, *imports, "", body, ""])


def flag_of(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _keywords(record: Any) -> str:
    """The fields that are not at their defaults."""
    values = ((each, getattr(record, each.name)) for each in fields(record))
    return ", ".join(
        f"{each.name}={_literal(value)!r}" for each, value in values if value != each.default
    )


def _literal(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_literal, value))
    return str(value) if isinstance(value, np.datetime64) else value


def _names_columns(state: TuneState) -> bool:
    return state.base.name == "formula" and bool(state.work.unprepared.columns)


def _made_by(state: TuneState) -> str:
    if formula := state.work.formula:
        return f", formula={formula[0]!r}"
    return "" if state.work.address else ", columns=opened.columns"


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
    columns = ", columns" if _names_columns(state) else ""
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
    shaping = steps(state.plotted, weighting.bands, weighting.regions, weighting.elsewhere)
    changes = [
        f"weights[{samples.start}:{samples.stop}] {'=' if replaces else '*='} {factor!r}"
        for samples, factor, replaces in shaping
    ]
    lines = ["weights = np.ones(len(signal))  # bands and regions, by sample", *changes]
    return [*lines, f"weights *= {values}"] if values else lines
