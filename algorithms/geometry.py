"""The two formulas that everything else rests on.

Called from Python they stay plain Python, so integers and fractions stay exact; called from a
kernel they are compiled into it.
"""

from typing import Any

from numba.extending import register_jitable


@register_jitable
def turn(ax: Any, ay: Any, bx: Any, by: Any, cx: Any, cy: Any) -> Any:
    """Positive if the path A, B, C turns left at B, negative if right, zero if straight.

    Differences are taken from B, so in floats this compares two slopes to full relative precision.
    """
    return (bx - ax) * (cy - by) - (by - ay) * (cx - bx)


@register_jitable
def triplet_level(
    xi: Any, yi: Any, wi: Any, xj: Any, yj: Any, wj: Any, xk: Any, yk: Any, wk: Any
) -> Any:
    """The least weighted error of a line on three samples (Deville, Theorem 3), with a sign.

    It is positive when the outer samples lie above that line and the middle one below.
    """
    return turn(xi, yi, xj, yj, xk, yk) / ((xk - xi) / wj + (xk - xj) / wi + (xj - xi) / wk)
