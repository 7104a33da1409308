"""Numbers as captions write them."""


def number(value: float, digits: int = 3) -> str:
    """Rounded, but never in the digits before the point."""
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}".replace("-", "−")
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def contrast(first: float, second: float) -> tuple[str, str]:
    """Two numbers, with enough digits to show that they differ, if they do."""
    apart = (digits for digits in range(3, 18) if number(first, digits) != number(second, digits))
    digits = 3 if first == second else next(apart, 3)
    return number(first, digits), number(second, digits)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
