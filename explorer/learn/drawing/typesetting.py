"""A lesson's Markdown as HTML, with MathML, and with slots for the picture's numbers."""

import re
from functools import cache
from typing import Any

from explorer.learn.model.scene import Role

_SLOT = re.compile(r"\{\{(\w+)\}\}")
_LIMIT = re.compile(r"<msub>(<mo>(?:max|min)</mo>(?:(?!<msub>).)*?)</msub>")
_BEFORE_UNIT = re.compile(r"(?<=[\d}]) (?=(?:°C|m?V|k?Hz|k?Ω|%)(?!\w))")
_FORMULA = re.compile(r'\(?<span class="math inline">.*?</math></span>[.,:;?)]*', re.S)
_MARK = re.compile(r'<a href="(\w+)(?::([^"]+))?">(.*?)</a>', re.S)


@cache
def typeset(text: str) -> str:
    html = _markdown().render(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text))
    html = _SLOT.sub(r'<span data-value="\1"></span>', html)
    html = _FORMULA.sub(r'<span class="unbroken">\g<0></span>', html)
    return _MARK.sub(_mark_word, html)


def _mark_word(link: re.Match[str]) -> str:
    """[words](role) names the marks of a role, and [words](role:its_legend) some of them."""
    role, legend = Role(link[1]), (link[2] or "").replace("_", " ")
    names = f'data-role="{role}" data-legend="{legend}"'
    return f'<span class="mark" tabindex="0" {names}>{link[3]}</span>'


def _mathml(latex: str, options: dict[str, Any]) -> str:
    from latex2mathml.converter import convert

    display = "block" if options["display_mode"] else "inline"
    mathml = convert(_SLOT.sub(r"{\\text{@\1@}}", latex), display=display)
    if options["display_mode"]:
        mathml = _LIMIT.sub(r"<munder>\1</munder>", mathml)
    return re.sub(r"<mtext>@(\w+)@</mtext>", r'<mn data-value="\1"></mn>', mathml)


@cache
def _markdown() -> Any:
    """Imported late, so that only the first visit to Learn waits for it."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, renderer=_mathml, allow_labels=False)
