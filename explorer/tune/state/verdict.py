"""What the page says about an answer. All of it is plain text."""

from dataclasses import replace
from functools import partial

from algorithms import Fit
from algorithms.gaps import gap_notice
from algorithms.result import KINDS_WITH_KNOTS
from algorithms.solvers.confining import UnreachableDelta
from algorithms.solvers.lattice.integer import percent_above_best
from algorithms.stages.shared.captions import counted
from explorer.exports import table_bytes
from explorer.exports.formats import export_error
from explorer.readers.preparation import skipped_codes_notice
from explorer.shell.saved_work import Work
from explorer.tune.settings.choices import Request
from explorer.tune.settings.regions import WIDEN_TOO, Region
from explorer.tune.settings.weights import Base, Weighting, base_values
from explorer.tune.state.between import between_samples
from explorer.tune.state.naming import naming_arguments
from explorer.tune.state.solving import Answer
from sample_signals import Signal

COUNT_ROUNDING = "“Round the output”, under Constraints, counts that in δ."
RAISE_SAMPLES = "raise “Samples” under Formula"


def error_unit(signal: Signal, base: Base) -> str:
    """Factors on uniform weights leave the error in y's unit; other weights do not."""
    return signal.y_unit if base.name == "uniform" else ""


def error_text(answer: Answer, error: float) -> str:
    return _in_unit(answer.request, error)


def region_name(request: Request, region: Region) -> str:
    return f"×{region.size:g}" if region.is_factor else f"±{_in_unit(request, region.size)}"


def _in_unit(request: Request, error: float) -> str:
    base = request.weighting.base
    if base.name == "relative":
        return f"{float(f'{100 * error:.4g}'):,g}%"
    unit = error_unit(request.signal, base)
    return f"{float(f'{error:.4g}'):,g} {'× ' * unit[:1].isdigit()}{unit}".rstrip()


def error_name(answer: Answer) -> str:
    weighting = answer.request.weighting
    adjective = {"uniform": "", "relative": "relative "}.get(weighting.base.name, "weighted ")
    return f"worst {'weighted ' if weighting.shaped else adjective}error"


def headline(answer: Answer, fit: Fit, free: Answer | None = None) -> list[str]:
    """`free` answers the same question without its constraints."""
    count = counted(fit.n_segments, "segment")
    error = f"{error_name(answer)} {error_text(answer, fit.error)}"
    if free is not None and free.fit is not None:
        without = f"{'' if free.fit.optimal else 'found '}without the constraints"
        if answer.question.delta is None:
            error += f"; {error_text(answer, free.fit.error)} {without}"
        else:
            count += f"; {free.fit.n_segments:,} {without}"
    return [count, error, _size(fit, len(answer.request.signal)), standing(fit, answer.draft)]


def proof(answer: Answer, fit: Fit) -> str:
    """What "optimal" means for this goal, in one sentence."""
    if not fit.optimal:
        better = "fewer segments, or a smaller error with this many,"
        if answer.question.delta is None:
            better = "a smaller error"
        return f"The work budget, or floating point, left the proof open: {better} may be possible."
    knots = answer.question.constraints.knots
    rival = f"{fit.kind} fit{' under these constraints' * bool(answer.question.constraints)}"
    # Other even knots, even fewer, may do better: only these were searched.
    if isinstance(knots, tuple) or (knots and answer.question.delta is None):
        return f"On these knots, no {rival} has a smaller worst error."
    if answer.question.delta is None:
        most = counted(answer.question.segments or 1, "segment")
        return f"No {rival} with {most} has a smaller worst error."
    within = f"within δ = {error_text(answer, answer.question.delta)}"
    if answer.request.weighting.has_tolerances:
        within = f"within its region's tolerance, or else {within.removeprefix('within ')}"
    if fit.n_segments == 1:
        return f"One line keeps every sample {within}."
    return f"No {rival} with fewer segments keeps every sample {within}."


def refusal(answer: Answer) -> str:
    words = naming_arguments(str(answer.refusal))
    if isinstance(answer.refusal, UnreachableDelta) and answer.request.weighting.has_tolerances:
        return f"{words} {WIDEN_TOO}"
    return words


def comparison(answer: Answer, fit: Fit, name: str, rival: Fit) -> str:
    aside = ""
    if fit.constraints:
        aside = ", unconstrained"
    elif fit.kind == "integer" and rival.kind != "integer":
        aside = ", off the grid"
    elif fit.knots is None and rival.knots is not None:
        aside = ", no jumps"
    text = f"{name[0].upper()}{name[1:]}{aside}: {error_text(answer, rival.error)}"
    # Beside an error that is only rounding, a ratio means nothing.
    return f"{text} ({rival.error / fit.error:.3g}×)" if rival.error < 1e3 * fit.error else text


def against_pin(answer: Answer, fit: Fit, pinned: Answer, old_error: float) -> str:
    """`old_error` is the pinned fit's under the present weights, as it is drawn."""
    if (old := pinned.fit) is None:
        return f"The pinned settings have no fit. {refusal(pinned)}"
    if pinned.question == answer.question and old == fit:
        facts = [counted(fit.n_segments, "segment"), counted(table_bytes(fit), "byte")]
        return f"Pinned: this fit, of {' and '.join(facts)}. Change anything to compare."
    facts = [
        f"{old.n_segments:,} → {counted(fit.n_segments, 'segment')}",
        f"{error_name(answer)} {error_text(answer, old_error)} → {error_text(answer, fit.error)}",
        f"{table_bytes(old):,} → {counted(table_bytes(fit), 'byte')}",
    ]
    return f"Pinned ({old.kind}) → now: {' · '.join(facts)}"


def caveats(work: Work, answer: Answer) -> list[str]:
    """Where what is shipped errs by more than the headline says."""
    found, fit = off_the_samples(work, answer), answer.fit
    if fit and fit.kind == "integer" and (rounded := _error_of_code(answer, fit)) is not None:
        error = f"{error_name(answer)} is {error_text(answer, rounded)}"
        found.append(f"The C code rounds to whole y steps: its {error}. {COUNT_ROUNDING}")
    return found


def off_the_samples(work: Work, answer: Answer) -> list[str]:
    if (fit := answer.fit) is None:
        return []
    if not work.formula:
        return list(filter(None, [gap_notice(fit, work.signal.x)]))
    again = partial(_sampled_again, work, answer.request.weighting)
    remedy = "lower “Resample every”" if work.preparation.resample else RAISE_SAMPLES
    return between_samples(work.signal, fit, again, partial(error_text, answer), remedy)


def _sampled_again(work: Work, weighting: Weighting, samples: int, step: int | None) -> Signal:
    assert work.formula is not None
    dense = Work.from_formula(*work.formula[:3], samples)
    dense, base = dense.prepared(replace(work.preparation, resample=step)), weighting.base
    base = replace(base, values=base_values(dense, base.name, base.formula, base.floor))
    return replace(dense.signal, weights=replace(weighting, base=base).on(dense.signal))


def region_errors(answer: Answer) -> list[str]:
    """The worst error in each region, in the unit of a tolerance."""
    fit, weighting, plotted = answer.fit, answer.request.weighting, answer.plotted
    if fit is None or not weighting.regions:
        return []
    errors = abs(plotted.y - fit(answer.request.signal.x))
    if (base := weighting.base).values is not None:
        errors *= base.values
    name = error_name(replace(answer, request=replace(answer.request, weighting=Weighting(base))))
    held = (errors[region.samples(plotted)] for region in weighting.regions)
    return [
        f"{counted(len(each), 'sample')}, {name} {error_text(answer, each.max())}"
        if len(each)
        else "No sample lies here."
        for each in held
    ]


def _error_of_code(answer: Answer, fit: Fit) -> float | None:
    try:
        error = export_error(fit, answer.weighted_signal, "c")
    except ValueError:  # x is not whole, so there is no such code
        return None
    return error if error > fit.error * (1 + 1e-9) else None


def provenance(signal: Signal) -> str:
    samples = counted(len(signal), "generated sample" if signal.generated else "sample")
    parts = (samples, signal.source, signal.licence and f"Licence: {signal.licence}")
    return " ".join(f"{part.rstrip('.')}." for part in parts if part)


def notices(work: Work, fit: Fit | None) -> list[str]:
    """What merging rows cost this fit, and what else the reader chose or changed."""
    found = []
    if fit is not None:
        if work.reading and not work.preparation:
            found.append(work.reading.unmerged_notice(fit))
        if fit.kind == "integer":
            found.append(skipped_codes_notice(work.signal))
    return [*filter(None, found), *work.signal.notices]


def _size(fit: Fit, samples: int) -> str:
    if fit.kind == "integer":
        return f"table of {counted(table_bytes(fit), 'byte')}"
    corners = fit.n_segments + 1 if fit.kind in KINDS_WITH_KNOTS else 2 * fit.n_segments
    ratio = samples / corners
    if ratio < 1.05:
        return "no smaller than the samples"
    return f"{ratio:,.{1 if ratio < 9.95 else 0}f}× smaller"


def standing(fit: Fit, draft: bool = False) -> str:
    if fit.optimal:
        return "fewest segments" if draft else "proved optimal"
    if not (percent := percent_above_best(fit)):  # At 0, it is the count that is not proved.
        return "best found, not proved optimal"
    return f"error within {percent:g}% of the best possible"
