"""In text aligned by spaces, tells by its position which column a word belongs to."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from explorer.readers.tables.grid import cells
from explorer.readers.tables.text.separators import SPACE, WORD, split_line

_NAME_WITH_UNIT = re.compile(r'"[^"]*"|\S+(?: [(\[][^()\[\]]{0,40}[)\]])?')


@dataclass(frozen=True)
class Alignment:
    example: tuple[str, ...]
    """A row with the usual number of words."""
    spans: tuple[tuple[int, int], ...]
    """The characters that each column covers; none if the columns do not line up."""

    @classmethod
    def of(cls, lines: Sequence[str]) -> "Alignment":
        """From lines of data."""
        rows = [list(WORD.finditer(line.expandtabs())) for line in lines]
        width = Counter(map(len, rows)).most_common(1)[0][0]
        rows = [row for row in rows if len(row) == width]
        spans = tuple(
            (min(word.start() for word in column), max(word.end() for word in column))
            for column in zip(*rows, strict=True)
        )
        apart = all(left[1] < right[0] for left, right in pairwise(spans))
        padded = any(re.search(r"\s\s|\t", line) for line in lines)
        return cls(tuple(word[0] for word in rows[0]), spans if apart and padded else ())

    def data_row(self, line: str) -> list[str]:
        """Words beyond or short of the usual number must not shift their neighbours."""
        words = split_line(line, SPACE)
        if len(words) == len(self.example) or not self.spans or cells.is_comment(line.lstrip()):
            return words
        placed = self._placed(line)
        past_the_end = len(words) > len(placed) and all(
            word == cell for word, cell in zip(words, placed[:-1], strict=False)
        )
        return words if past_the_end else placed

    def header_row(self, line: str) -> list[str]:
        """A line that cannot be a header stays whole, in one cell."""
        mark = re.match(rf"\s*(?:{cells.COMMENT.pattern})", line)
        text = " " * mark.end() + line[mark.end() :] if mark else line
        clocks = [
            place
            for place, word in enumerate(self.example)
            if place and re.fullmatch(r"(?i)\d+:\d.*|[ap]m|->", word)
        ]
        words = [word.strip('"') for word in _NAME_WITH_UNIT.findall(text)]
        for names in (re.split(r"\s{2,}|\t", text.strip()), words, split_line(text, SPACE)):
            if len(names) == len(self.example):
                return [name.strip('"') for name in names]
        if clocks and len(words) == len(self.example) - len(clocks):
            for place in clocks:
                words.insert(place, "")
            return words
        if self.spans and re.search(r"\s\s", text.rstrip()) and len(words) <= 2 * len(self.spans):
            return self._placed(text)
        return words if len(words) == len(self.example) - 1 and '"' in line else [line.strip()]

    def _placed(self, line: str) -> list[str]:
        row = [""] * len(self.spans)
        for word in WORD.finditer(line.expandtabs()):
            overlaps = [
                min(end, word.end()) - max(start, word.start()) for start, end in self.spans
            ]
            place = overlaps.index(max(overlaps))
            row[place] = f"{row[place]} {word[0]}".strip(' "')
        return row
