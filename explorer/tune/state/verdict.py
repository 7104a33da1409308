"""What the page says about an answer. All of it is plain text."""

from algorithms import Fit
from algorithms.solvers.lattice.integer import percent_above_best
from algorithms.stages.shared.captions import counted
from explorer.exports import table_bytes
from explorer.shell.saved_work import Work
from explorer.tune.state.solving import Answer
from explorer.tune.state.weights import Base
from sample_signals import Signal


def error_unit(signal: Signal, base: Base) -> str:
    """Factors on uniform weights leave the error in y's unit; other weights do not."""
    return signal.y_unit if base.name == "uniform" else ""


def error_text(answer: Answer, error: float) -> str:
    base = answer.request.weighting.base
    if base.name == "relative":
        return f"{100 * error:.4g}%"
    unit = error_unit(answer.request.signal, base)
    return f"{float(f'{error:.4g}'):,g} {'× ' * unit[:1].isdigit()}{unit}".rstrip()


def headline(answer: Answer, fit: Fit) -> list[str]:
    weighting = answer.request.weighting
    adjective = {"uniform": "", "relative": "relative "}.get(weighting.base.name, "weighted ")
    error = f"worst {'weighted ' if weighting.shaped else adjective}error"
    return [
        counted(fit.n_segments, "segment"),
        f"{error} {error_text(answer, fit.error)}",
        _size(fit, len(answer.request.signal)),
        _verdict(fit, answer.draft),
    ]


def proof(answer: Answer, fit: Fit) -> str:
    """What "optimal" means for this goal, in one sentence."""
    if not fit.optimal:
        better = "fewer segments, or a smaller error with this many,"
        if answer.question.delta is None:
            better = "a smaller error"
        return f"The search stopped at its work budget: {better} may be possible."
    if answer.question.delta is None:
        most = counted(answer.question.segments or 1, "segment")
        return f"No {fit.kind} fit with {most} has a smaller worst error."
    within = f"within δ = {error_text(answer, answer.question.delta)}"
    if fit.n_segments == 1:
        return f"One line keeps every sample {within}."
    return f"No {fit.kind} fit with fewer segments keeps every sample {within}."


def refusal(answer: Answer) -> str:
    """The library names its argument; here that is a control."""
    return str(answer.refusal).replace("y_step", "y step")


def comparison(answer: Answer, fit: Fit, name: str, rival: Fit) -> str:
    aside = ""
    if fit.kind == "integer" and rival.kind != "integer":
        aside = ", off the grid"
    elif fit.knots is None and rival.knots is not None:
        aside = ", no jumps"
    text = f"{name[0].upper()}{name[1:]}{aside}: {error_text(answer, rival.error)}"
    # Beside an error that is only rounding, a ratio means nothing.
    return f"{text} ({rival.error / fit.error:.3g}×)" if rival.error < 1e3 * fit.error else text


def provenance(signal: Signal) -> str:
    samples = counted(len(signal), "generated sample" if signal.generated else "sample")
    parts = (samples, signal.source, signal.licence and f"Licence: {signal.licence}")
    return " ".join(f"{part.rstrip('.')}." for part in parts if part)


def notices(work: Work, fit: Fit | None) -> list[str]:
    """What merging rows cost this fit, and what else the reader chose or changed."""
    unmerged = work.reading.unmerged_notice(fit) if work.reading and fit else None
    return [*([unmerged] if unmerged else []), *work.signal.notices]


def _size(fit: Fit, samples: int) -> str:
    if fit.kind == "integer":
        return f"table of {counted(table_bytes(fit), 'byte')}"
    corners = fit.n_segments + 1 if fit.kind == "continuous" else 2 * fit.n_segments
    ratio = samples / corners
    if ratio < 1.05:
        return "no smaller than the samples"
    return f"{ratio:,.{1 if ratio < 9.95 else 0}f}× smaller"


def _verdict(fit: Fit, draft: bool) -> str:
    if fit.optimal:
        return "fewest segments" if draft else "proved optimal"
    if (percent := percent_above_best(fit)) is None:
        return "best found, not proved optimal"
    return f"error within {percent:g}% of the best possible"
