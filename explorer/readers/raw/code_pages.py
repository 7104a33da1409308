"""Guesses the legacy code page of a text that is not Unicode."""

import re
from collections.abc import Iterable

_ALPHABETS = ["cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman"]
_SCRIPTS = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253"]
_RARER = ["iso8859_2", "cp852", "cp437", "cp866", "koi8_r", "cp1255", "cp1256", "cp874"]
# The accented letters of French, German, Spanish, Portuguese, Italian, Dutch, the Nordic languages,
# Icelandic, Polish, Czech and Slovak, Hungarian, Romanian, Croatian, Turkish and the Baltic ones.
# Portuguese õ counts only before e, and Icelandic ý not at all: they are more often ő and ı.
_LANGUAGES = [
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôú", "àèéìòù", "éèëïö", "åäöæøéšž"),
    *("áðéíóúþæö", "ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("çğışöüâi", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
]
_SIGNS = "°µ±§©®€£¥–—‘’“”„«»·×…‰\xa0"
# A sign that no word has in it or before it. m² and 20ºC are no words.
_OUT_OF_PLACE = re.compile(
    rf"[^\x00-\x7f{_SIGNS}²³º]|[²³](?=[a-z])|(?<=[a-z]{{3}})[³º]|[£¥](?=[a-z])"
)


def guess_code_page(data: bytes) -> str:
    """The first in which the words are those of one language; other scripts go by statistics."""
    lines = [line for line in data[: 1 << 16].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:50])
    fitting = (page for page in _ALPHABETS if _is_one_language(sample.decode(page, "replace")))
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}", sample):
        return next(fitting, "cp1252")
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_SCRIPTS, *_ALPHABETS[:2]]).best()
    if best and best.encoding in _SCRIPTS:
        return best.encoding
    return next(fitting, best.encoding if best else "cp1252")


def _is_one_language(text: str) -> bool:
    odd = {found.lower()[0] for found in _OUT_OF_PLACE.findall(text.replace("õe", "oe"))}
    return any(odd <= set(letters) for letters in _LANGUAGES) or (
        len(odd) > 1 and odd <= set("".join(_LANGUAGES[:3]) + "ø")  # names from next door
    )


def page_that_spells(wanted: str, names: Iterable[str], guess: str) -> str | None:
    """A code page in which one of `names`, as they were decoded by `guess`, holds `wanted`."""
    raw = b"\n".join(name.encode(guess, "replace") for name in names)
    for page in [*_ALPHABETS, *_SCRIPTS, *_RARER]:
        if wanted.strip().casefold() in raw.decode(page, "replace").casefold():
            return page
    return None
