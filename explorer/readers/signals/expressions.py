"""Parses and evaluates a formula. Nothing here can reach Python: there are only these tables."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.limits import MAX_FORMULA_LENGTH
from explorer.readers.phrases import counted, listed, quoted

Values = Mapping[str, Any]
Expression = Callable[[Values], Any]
Step = tuple[Callable[..., Any], Expression]

_NUMPY = "sin cos tan sinh cosh tanh exp expm1 log log2 log10 log1p sqrt cbrt abs sign floor ceil"
FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{name: (1, getattr(np, name)) for name in _NUMPY.split()},
    **{f"a{name}": (1, getattr(np, f"arc{name}")) for name in _NUMPY.split()[:6]},
    "ln": (1, np.log),
    "round": (1, np.rint),
    "erf": (1, np.vectorize(math.erf, otypes=[float])),
    "sinc": (1, lambda x: np.sinc(x / np.pi)),
    "atan2": (2, np.arctan2),
    "hypot": (2, np.hypot),
    "pow": (2, np.power),
    "mod": (2, np.mod),
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "clip": (3, np.clip),
    "where": (3, lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test, yes, no))),
}
CONSTANTS = {"pi": math.pi, "e": math.e, "tau": math.tau}

_COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_SUMS = {"+": np.add, "-": np.subtract}
_PRODUCTS = {"*": np.multiply, "/": np.divide, "//": np.floor_divide, "%": np.mod}
_SIGNS = str.maketrans({"−": "-", "×": "*", "·": "*", "÷": "/", "π": " pi ", "≤": "<=", "≥": ">="})
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[^\W\d]\w*|[<>=!]=|//|\S")
_NUMBER = re.compile(r"\.?\d", re.ASCII)
_DEEPEST = 50


def parse(formula: str, variables: tuple[str, ...]) -> Expression:
    if len(formula) > MAX_FORMULA_LENGTH:
        raise ReadError(f"The formula is longer than the limit of {MAX_FORMULA_LENGTH} characters.")
    text = re.sub(r"(?i)^\s*(?:y|w|f\(x\))\s*=(?!=)", "", formula)
    tokens = []
    for place, part in enumerate(re.split(r'["“”]([^"“”]*)["“”]', text)):
        tokens += [name_in_formula(part, in_quotes=True)] if place % 2 else _tokens(part)
    if not tokens:
        raise ReadError("The formula is empty: write one such as 1/(1+exp(-x)).")
    return _Parser(tokens, variables).whole()


def name_in_formula(header: str, *, in_quotes: bool = False) -> str:
    text = " ".join(unicodedata.normalize("NFKC", header).lower().split())
    return f'"{text}"' if in_quotes else re.sub(r"\W+", "_", text).strip("_")


def _tokens(text: str) -> list[str]:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).lower().replace("**", "^")
    text = re.sub(r"\b(?:np|numpy|math)\.", "", text)
    return _TOKEN.findall(re.sub(r"\barc(?=sin|cos|tan)", "a", text))


def _is_name(token: str) -> bool:
    return token.isidentifier() or (len(token) > 1 and token[0] == '"')


def _chained(first: Expression, steps: list[Step]) -> Expression:
    """From left to right in a loop, so that only brackets make the evaluation deeper."""

    def evaluate(values: Values) -> Any:
        result = first(values)
        for function, operand in steps:
            result = function(result, operand(values))
        return result

    return evaluate if steps else first


def _applied(function: Callable[..., Any], *operands: Expression) -> Expression:
    return lambda values: np.asarray(function(*[each(values) for each in operands]), np.float64)


def _refusing_overflow(base: Any, exponent: Any) -> Any:
    """Powers are of floats, so 9^9^9 costs nothing; but it must not pass as 1/9^9^9 = 0."""
    power = np.power(base, exponent)
    if np.ndim(power) == 0 and np.isinf(power) and base != 0:
        raise ReadError(f"The formula has a power that is too large: {base:g}^{exponent:g}.")
    return power


class _Parser:
    """Recursive descent. Powers bind tightest and to the right; 2x and 2(x+1) are products."""

    def __init__(self, tokens: list[str], variables: tuple[str, ...]) -> None:
        self.rest = ["", *reversed(tokens)]
        self.variables = variables
        self.depth = 0

    def whole(self) -> Expression:
        expression = self._comparison()
        self._expect("")
        return expression

    def _comparison(self) -> Expression:
        terms, tests = [self._sum()], []
        while self.rest[-1] in _COMPARISONS:
            tests.append(_COMPARISONS[self.rest.pop()])
            terms.append(self._sum())

        def all_hold(*sides: Any) -> Any:  # 0 < x < 1 means both
            return math.prod(test(*sides[at : at + 2]) for at, test in enumerate(tests))

        return _applied(all_hold, *terms) if tests else terms[0]

    def _sum(self) -> Expression:
        first = self._product()
        steps: list[Step] = []
        while self.rest[-1] in _SUMS:
            steps.append((_SUMS[self.rest.pop()], self._product()))
        return _chained(first, steps)

    def _product(self) -> Expression:
        first, divided = self._signed(), False
        steps: list[Step] = []
        while (token := self.rest[-1]) in _PRODUCTS or token == "(" or _is_name(token):
            if token in _PRODUCTS:
                divided = self.rest.pop() != "*"
            elif divided:
                raise ReadError("A formula such as 1/2x is ambiguous: write 1/(2*x) or (1/2)*x.")
            steps.append((_PRODUCTS.get(token, np.multiply), self._signed()))
        return _chained(first, steps)

    def _signed(self) -> Expression:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ReadError(f"The formula is nested more than {_DEEPEST} deep.")
        if self.rest[-1] in _SUMS:
            result = _applied(
                np.negative if self.rest.pop() == "-" else np.positive, self._signed()
            )
        else:
            result = self._atom()
            if self.rest[-1] == "^":
                self.rest.pop()
                result = _applied(_refusing_overflow, result, self._signed())
        self.depth -= 1
        return result

    def _atom(self) -> Expression:
        token = self.rest[-1]
        if not (token == "(" or _is_name(token) or _NUMBER.match(token)):
            raise self._unexpected("a number, a name or a bracket")
        self.rest.pop()
        if token == "(":
            inner = self._comparison()
            self._expect(")")
            return inner
        if token in FUNCTIONS:
            return self._call(token)
        if token in CONSTANTS or _NUMBER.match(token):
            number = CONSTANTS.get(token) or float(token)
            return lambda values: number
        if token in self.variables:
            return lambda values: values[token]
        name = token.strip('"')
        close = difflib.get_close_matches(token, [*FUNCTIONS, *self.variables], 1)
        hint = f"Did you mean {close[0]}?" if close else f"It may use {vocabulary(self.variables)}."
        raise ReadError(f"The formula has the unknown name {quoted(name)}. {hint}")

    def _call(self, name: str) -> Expression:
        self._expect("(")
        operands = [self._comparison()]
        while self.rest[-1] == ",":
            self.rest.pop()
            operands.append(self._comparison())
        self._expect(")")
        count, function = FUNCTIONS[name]
        if len(operands) != count:
            raise ReadError(f"{name} takes {counted(count, 'argument')}, not {len(operands)}.")
        return _applied(function, *operands)

    def _expect(self, token: str) -> None:
        if self.rest[-1] != token:
            raise self._unexpected(quoted(token) if token else "an operator")
        self.rest.pop()

    def _unexpected(self, wanted: str) -> ReadError:
        token = self.rest[-1]
        hint = {",": " Write decimals with a point.", "|": " Write |x| as abs(x)."}.get(token, "")
        found = f"has {quoted(token)}" if token else "ends"
        return ReadError(f"The formula {found} where {wanted} should be.{hint}")


def vocabulary(variables: tuple[str, ...]) -> str:
    names = listed((name for name in dict.fromkeys(variables) if name.isidentifier()), 20)
    return (
        f"{names}, {', '.join(CONSTANTS)}, + - * / ^ %, comparisons, "
        f"and {', '.join(sorted(FUNCTIONS))}"
    )
