"""A text's lines by their index, with a census of the numbers on each, whatever the separator."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from explorer.readers.raw.decoding import Block
from explorer.readers.table import Mask
from explorer.readers.tables import arrow

Marks = NDArray[np.int16]
"""For each line, twice the count of its numbers, and one more if it has words."""
BLANK, WORDS, SETTING = 0, 1, 3
_LINE_FEED = ord("\n")
_TWO_LINE_FEEDS = 0x0A0A
_HEAD_BYTES_A_LINE = 128
_EDGE_BYTES = 1 << 12


class Lines:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = [block for block in blocks if len(block)]
        self._firsts = np.cumsum([0, *arrow.mapped(count_lines, self.blocks)])
        self._offsets: dict[int, NDArray[np.int64]] = {}

    def __len__(self) -> int:
        return int(self._firsts[-1])

    def part(self, first: int, stop: int) -> list[Block]:
        low, high = np.searchsorted(self._firsts, [first, min(stop, len(self)) - 1], "right") - 1
        return [self._within(index, first, stop) for index in range(low, high + 1) if first < stop]

    def texts(self, first: int, stop: int) -> list[str]:
        return b"".join(self.part(first, stop)).decode().split("\n")[:-1]

    def head(self, first: int, stop: int) -> list[str]:
        """Fewer lines if they are long, but never so few as to end in a header."""
        lines = self.texts(first, min(first + 50, stop))
        room = (stop - first) * _HEAD_BYTES_A_LINE
        for block in self.part(first + 50, stop):
            more = bytes(block[:room]).split(b"\n")[:-1]
            lines += (line.decode() for line in more)
            if (room := room - len(block)) <= 0:
                break
        return lines

    @cached_property
    def marks(self) -> Marks:
        """Exact, but in a long file bare numbers between two like lines are taken to be alike."""

        def of_block(index: int) -> Marks:
            codes = np.frombuffer(self.blocks[index], np.uint8)
            if len(self.blocks) == 1 or len(codes) < 4 * _EDGE_BYTES:
                return _marks(codes)
            # The line in which the two edges meet is cut, and so left out.
            edges = _marks(np.append(codes[:_EDGE_BYTES], codes[-_EDGE_BYTES:]))
            cut = count_lines(self.blocks[index][:_EDGE_BYTES])
            top, bottom = edges[:cut], edges[cut + 1 :]
            alike = len(top) and len(bottom) and top[-1] == bottom[0]
            if not (alike and _is_bare(codes[_EDGE_BYTES // 2 : -_EDGE_BYTES // 2])):
                return _marks(codes)
            between = self._firsts[index + 1] - self._firsts[index] - len(top) - len(bottom)
            return np.concatenate([top, np.full(between, top[-1]), bottom])

        return np.concatenate(arrow.mapped(of_block, range(len(self.blocks))))

    def _within(self, index: int, first: int, stop: int) -> Block:
        block, (begin, end) = self.blocks[index], self._firsts[index : index + 2]
        if first <= begin and end <= stop:
            return block
        if index not in self._offsets:
            ends = np.flatnonzero(np.frombuffer(block, np.uint8) == _LINE_FEED)
            self._offsets[index] = np.append(0, ends + 1)
        low, high = self._offsets[index][[max(first - begin, 0), min(stop, end) - begin]]
        return memoryview(block)[low:high]


def count_lines(block: Block) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == _LINE_FEED))


def _among(codes: NDArray[np.integer], characters: bytes) -> Mask:
    return np.logical_or.reduce([codes == code for code in characters])


def _letters(codes: NDArray[np.uint8]) -> Mask:
    return ((codes | 32) - ord("a") < 26) | (codes > 127)


def _is_bare(codes: NDArray[np.uint8]) -> bool:
    """No word and no blank line."""
    if codes.max() >= ord("A") and (_letters(codes) & (codes | 32 != ord("e"))).any():
        return False
    pairs = (codes[at : at + (len(codes) - at) // 2 * 2].view(np.uint16) for at in (0, 1))
    return not any((each == _TWO_LINE_FEEDS).any() for each in pairs)


def _marks(line_codes: NDArray[np.uint8]) -> Marks:
    """A date or a clock time counts as one number, and a comment as none."""
    codes = np.append(np.full(2, _LINE_FEED, np.uint8), line_codes)
    digit, letter = codes - ord("0") < 10, _letters(codes)
    exponent = _among(codes[1:] | 32, b"ed") & digit[:-1]
    letter[1:] &= ~exponent
    within = (digit | (letter & (codes < 128)) | (codes == ord("_")))[1:] | exponent
    joined = _among(codes[2:], b".:/+-") & (digit[1:-1] | exponent[:-1])
    within[1:] |= joined
    within[1:] &= ~((codes[2:] - ord("A") < 26) & (codes[1:-1] == ord(" ")))  # as in "G1 X5 Y7"
    firsts = np.flatnonzero(digit[2:] & ~within[:-1])
    bounds = np.append(0, np.flatnonzero(line_codes == _LINE_FEED) + 1)
    counts = np.minimum(np.diff(np.searchsorted(firsts, bounds)), 10_000).astype(np.int16)
    if not (len(counts) and letter.any()):
        return 2 * counts
    words = np.logical_or.reduceat(letter[2 : 2 + bounds[-1]], bounds[:-1])
    counts[words & _among(line_codes[bounds[:-1]], b"#%!/*")] = 0
    return 2 * counts + words
