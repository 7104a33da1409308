"""The work of the `fit` command: from a signal to an export, and what to say about it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal

from algorithms import Fit
from algorithms.constraints import Constraints
from algorithms.fitting import solve
from algorithms.gaps import gap_notice
from algorithms.question import Question
from algorithms.solvers.confining import UnreachableDelta
from algorithms.validation import Samples, check_count, check_number, check_samples
from explorer.cli.compiling import noting_compilation
from explorer.cli.sources import RELATIVE, Source
from explorer.cli.terminal import progress
from explorer.exports import FORMATS, export, table_bytes
from explorer.exports.c_integers import outgrown_type
from explorer.exports.c_syntax import DEFAULT_PREFIX, check_prefix
from explorer.exports.description import counted, error_name, standing
from explorer.exports.formats import check_format, export_error
from explorer.exports.integer_table import whole_x
from explorer.readers import WARNING
from explorer.readers.preparation import skipped_codes_notice
from explorer.tune.settings.regions import WIDEN_TOO
from sample_signals import Signal

_CONSTRAINT = "(?:limits|through|monotone|knots)"
_LISTED = re.compile(rf"(?:takes no|outside what) {_CONSTRAINT}(?: (?:or|with) {_CONSTRAINT})*")


def read_delta(text: str | None, weights: str | None) -> float | None:
    """A number, or under relative weights a percentage."""
    if text is None:
        return None
    percent = text.strip().endswith("%")
    try:
        number = float(text.strip().removesuffix("%"))
    except ValueError:
        raise ValueError(f"--delta is {text!r}: give a number, such as 0.5.") from None
    if percent and (weights or "").lower() != RELATIVE:
        raise ValueError(
            f"--delta {text} is a share of each value, which needs --weights relative. "
            "For a bound in the unit of y, leave out the % sign."
        )
    return float(Decimal(repr(number)) / 100) if percent else number


def asked(
    kind: str,
    delta: float | None,
    segments: int | None,
    refine: bool,
    y_step: float | None,
    constraints: Constraints,
) -> Question:
    """The flags as a question. A refusal names the flag."""
    if delta is not None and segments is not None:
        raise ValueError("Both --delta and --segments were given: give one; the other follows.")
    return Question(
        kind,
        None if delta is None else check_number("--delta", delta),
        None if segments is None else check_count("--segments", segments),
        refine,
        1.0 if y_step is None else check_number("--y-step", y_step, zero_allowed=False),
        constraints,
    )


@dataclass(frozen=True)
class Job:
    """Checked when it is made, so that a slip costs no wait for a large file."""

    question: Question
    y_step: float | None
    """As given: without it, the signal's own step replaces the question's."""
    format: str
    name: str | None

    def __post_init__(self) -> None:
        check_format(self.format, self.question.kind)
        if self.format == "verilog" and self.question.constraints.knots is None:
            raise ValueError(FORMATS["verilog"].needs)
        if self.name is not None:
            check_prefix(self.name)

    @property
    def _is_integer_code(self) -> bool:
        return self.question.kind == "integer" and self.format in ("c", "verilog")

    def run(self, source: Source) -> tuple[str, list[str]]:
        """The export's text, and the notices with a summary last."""
        signal = source.signal
        if self._is_integer_code:
            whole_x(signal)
        with progress(f"Fitting {counted(len(signal), 'sample')}"):
            with naming_flags(source.has_tolerances):
                samples = check_samples(signal.x, signal.y, signal.weights)
                result = self._solve(signal, samples)
            notices = [*signal.notices, source.notice_after(result)]
            notices += [*self._remarks(result, signal), gap_notice(result, signal.x)]
            if self.question.kind == "integer":
                notices.append(skipped_codes_notice(signal))
            signal = replace(signal, notices=tuple(filter(None, notices)))
            text = export(result, signal, self.format, name=self.name or DEFAULT_PREFIX)
        return text, [*signal.notices, *signal.preparation, self._summary(result, signal, samples)]

    def _solve(self, signal: Signal, samples: Samples) -> Fit:
        question = replace(self.question, y_step=self.y_step or signal.y_step or 1.0)
        with noting_compilation():
            return solve(samples, question)

    def _remarks(self, result: Fit, signal: Signal) -> list[str]:
        remarks = []
        asks_for_nothing = self.question.delta is None and self.question.segments is None
        if asks_for_nothing and not isinstance(self.question.constraints.knots, tuple):
            remarks.append("This is the best single line; --delta or --segments gives more.")
        if self.question.kind == "integer" and self.y_step is None:
            remarks.append(f"The table's step is {result.y_step:g}; --y-step changes it.")
        if self.question.kind != "integer" and self.y_step is not None:
            remarks.append("--y-step has no effect without --kind integer.")
        if self._is_integer_code and (outgrown := outgrown_type(result, signal)):
            low, high = (end * (result.y_step or 1) for end in outgrown.ends)
            remarks.append(
                f"The samples fit {outgrown}, but the table needs more bits: "
                f"--limits {low:.15g} {high:.15g} keeps it inside."
            )
        if self.name is not None and not FORMATS[self.format].named:
            remarks.append("--name has no effect without --format c, verilog or spice.")
        return remarks

    def _summary(self, result: Fit, signal: Signal, samples: Samples) -> str:
        unit = f" {signal.y_unit}" if signal.y_unit and signal.weights is None else ""
        summary = (
            f"{counted(len(signal), 'sample')}, {counted(result.n_segments, 'segment')}, "
            f"{error_name(signal)} {result.error:.6g}{unit}, {standing(result)}."
        )
        more = [f"The table takes {table_bytes(result):,} bytes."] * (self.format == "c")
        error = export_error(result, signal, self.format)
        if abs(error - result.error) > samples.allowance(result.error):
            how = "Rounded to whole steps" if self._is_integer_code else "As exported"
            more.append(f"{how}, its {error_name(signal)} is {error:.6g}{unit}.")
            if result.delta is not None and error > result.delta:
                cure = ": --round-output counts that rounding" * self._is_integer_code
                more.append(f"That is above δ{cure}.")
        if any(notice.startswith(WARNING) for notice in signal.notices):
            more.append("See the warning above.")
        return "\n".join([summary, " ".join(more)]).rstrip()


@contextmanager
def naming_flags(has_tolerances: bool = False) -> Iterator[None]:
    """The library's refusals name its arguments."""
    try:
        yield
    except ValueError as refusal:
        text = re.sub(r'\b(kind|monotone|knots|through)="(\w+)"', r"--\1 \2", str(refusal))
        text = re.sub(r"\blimits=\((\S+), (\S+)\)", r"--limits \1 \2", text)
        text = re.sub(rf"^(?={_CONSTRAINT} )", "--", text)
        text = _LISTED.sub(lambda found: re.sub(_CONSTRAINT, r"--\g<0>", found[0]), text)
        text = text.replace("y_step", "--y-step").replace("round_output", "--round-output")
        if has_tolerances and isinstance(refusal, UnreachableDelta):
            text = f"{text} {WIDEN_TOO}"
        raise ValueError(text) from None
