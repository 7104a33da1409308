"""The lesson on the proof: two breaks can never split a chain of three triplets."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from algorithms import Fit, fit
from algorithms.solvers.lines.line import best_line
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.exact import ExactSamples, Triplet
from algorithms.stages.shared.growing import Segment, best_segment, greedy
from algorithms.validation import Samples, check_samples
from explorer.learn.drawing.hull_marks import axes_with_breaks, before, draw_segments
from explorer.learn.lessons.figures.why_optimal import SEGMENTS, figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.edits import rounded
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Slider
from explorer.learn.model.scene import Role, Scene
from sample_signals import Signal

_BREAKS = ("first_break", "second_break")


@dataclass(frozen=True, kw_only=True)
class ProofStep(Step):
    best: Fit
    chain: tuple[Segment, ...]
    """The triplets so far, each with the best line for its three samples alone."""
    breaks: tuple[int, ...] = ()
    """The learner's, each as the sample that follows it."""
    yours: tuple[Segment, ...] = ()


def _is_split(witness: Segment, breaks: tuple[int, ...]) -> bool:
    return any(witness.first < place <= witness.last for place in breaks)


def _error_of(segments: tuple[Segment, ...]) -> float:
    return float(max(each.error for each in segments))


def _named(triplet: Triplet | None) -> str:
    return "P{}, P{} and P{}".format(*triplet or ())


def _steps(
    samples: Samples, *, first_break: float, second_break: float
) -> Generator[ProofStep, None, None]:
    best, exact = (
        fit(samples.x, samples.y, weights=samples.w, segments=SEGMENTS),
        ExactSamples(samples),
    )
    step = partial(ProofStep, best=best, milestone=True)
    if best.error <= 2 * samples.rounding:
        caption = "Three segments pass through every sample here, and an error of 0 needs no proof."
        yield step(caption=caption, line=0, chain=())
        return
    triplets = greedy(exact, lambda error: error >= best.error - samples.rounding)[1][:SEGMENTS]
    chain = tuple(Segment.of(exact, each[0], each[2], each) for each in triplets)
    claim = f"The claim: with three segments, no error below E = {number(best.error)} is possible."
    yield step(caption=f"{claim} A chain of three triplets will prove it.", line=0, chain=())
    for count, witness in enumerate(chain, 1):
        caption = (
            f"Triplet {count}: any line misses one of {_named(witness.triplet)} by "
            f"{number(float(witness.error))} or more. To get below E, a break must split them."
        )
        yield step(caption=caption, line=1, chain=chain[:count])
    breaks = tuple(np.searchsorted(samples.x, [first_break, second_break]).tolist())
    edges = sorted({0, *breaks, len(samples)})
    yours = tuple(best_segment(exact, first, stop - 1) for first, stop in pairwise(edges))
    whole = next(each for each in chain if not _is_split(each, breaks))
    caption = (
        f"With your two breaks, {_named(whole.triplet)} share a segment, so your error is at "
        f"least {number(float(whole.error))}; it is {number(_error_of(yours))}. "
        "Each break can split only one triplet, so one is always left."
    )
    yield step(caption=caption, line=3, chain=chain, breaks=breaks, yours=yours)


def _errors_by_place(run: Run) -> list[list[float]]:
    """For each break, the error with it before sample 1, 2, ..., and the other where it is."""
    samples, breaks = check_samples(run.x, run.y, run.weights), run.trace[-1].breaks

    def error(*places: int) -> float:
        runs = pairwise(sorted({0, *places, len(samples)}))
        return max(best_line(samples.x, samples.y, samples.weights, *each)[2] for each in runs)

    return [[error(place, other) for place in range(1, len(samples))] for other in breaks[::-1]]


def axes(run: Run) -> list[Axes]:
    signal = axes_with_breaks(run)
    samples = check_samples(run.x, run.y, run.weights)
    one_line = best_line(samples.x, samples.y, samples.weights, 0, len(samples))[2]
    errors = Scale("error", 0, 1.1 * one_line or 1.0)
    return [signal, Axes(signal.x, errors, title="Your error, as one break moves", height=0.55)]


def _draw_breaks(scene: Scene, run: Run, step: ProofStep) -> None:
    main, below = scene.main, scene.second
    draw_segments(main, run, step.yours, Role.CANDIDATE, "your fit")
    top = main.axes.y.high - 0.06 * (main.axes.y.high - main.axes.y.low)
    error, places = _error_of(step.yours), before(run, range(1, len(run.x)))
    looks = zip(_BREAKS, (Role.CANDIDATE, Role.SAMPLE), run.once(_errors_by_place), strict=True)
    for name, role, errors in looks:
        main.walls(run.options[name], Role.FOCUS)
        main.handle(run.options[name], top, name, "x", "drag")
        below.curve(places, errors, role, name.replace("_", " "))
    below.points(before(run, step.breaks), error, Role.FOCUS, "now")


def draw(run: Run, step: ProofStep) -> Scene:
    scene = run.scene()
    main = scene.main
    if step.yours:
        _draw_breaks(scene, run, step)
    else:
        main.fit(step.best, run.x, Role.FIT, "best fit")
    for witness in step.chain:
        x, y = run.at(witness.triplet or ())
        is_split = _is_split(witness, step.breaks)
        role, legend = (Role.MUTED, "split") if is_split else (Role.WITNESS, "triplet")
        main.polygon(x, y, role)
        main.curve(np.append(x, x[0]), np.append(y, y[0]), role, thin=True)
        main.points(x, y, role, legend)
        # Along the foot of the view, where it covers no sample's name.
        verdict = "split" if is_split else f"≥ {number(float(witness.error))}"
        main.labels((x[0] + x[-1]) / 2, main.axes.y.low, verdict, role, side="above")
    scene.second.levels(step.best.error, Role.FIT, "least error E")
    scene.show("least error E", step.best.error)
    scene.show("your error", _error_of(step.yours) if step.yours else None)
    split = sum(_is_split(each, step.breaks) for each in step.chain)
    scene.show("triplets split", f"{split} of {len(step.chain)}" if step.yours else None)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: ProofStep = run.trace[index]
    if not step.yours:
        return None
    scene = draw(run, run.trace[index - 1])
    scene.main.walls([run.options[name] for name in _BREAKS], Role.FOCUS, "your breaks")
    prompt = "These are your two breaks. How many of the three triplets do they leave whole?"
    whole = sum(not _is_split(each, step.breaks) for each in step.chain)
    floors = {f"floor of triplet {i}": float(n.error) for i, n in enumerate(step.chain, 1)}
    return Question(prompt, ("None", "One", "Two", "Three"), whole, scene, values=floors)


def _along(share: float, signal: Signal) -> float:
    first, last = float(signal.x[0]), float(signal.x[-1])
    return rounded(first + share * (last - first), (last - first) or 1.0)


def _break(name: str, share: float) -> Slider:
    ends = partial(_along, 0.0), partial(_along, 1.0)
    label = name.replace("_", " ").capitalize()
    return Slider(name, label, *ends, partial(_along, share), signed=True)


LESSON = Lesson(
    name="why_optimal",
    figures=figures,
    signal="rough_wave",
    options=(_break(_BREAKS[0], 0.13), _break(_BREAKS[1], 0.5)),
    draw=draw,
    axes=axes,
    ask=ask,
    own_stage=Stage(
        name="why_optimal",
        title="Why it is optimal",
        source="Dalai and Leonardi §3; Deville, Theorem 5",
        pseudocode=(
            "claim: k segments are at least E off",
            "show a chain of k triplets, each with a floor of at least E",
            "for any k − 1 breaks:",
            "  one triplet is left whole",
        ),
        work_unit="",
        run=_steps,
        step_bound=lambda samples, **options: SEGMENTS + 2,
    ),
)
