"""What a glance at a column shows: whether it is constant, rises, or only counts the rows."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.readers.table import Column

_COUNTER_NAME = re.compile(
    r"(?i)#|i|n|id|idx|n[or]\.?|(?:(?:row|line|record|sample|scan|point|frame|seq(?:uence)?)s?"
    r"[ _]?(?:#|no\.?|number|id|index)?)|index|counter|number|unnamed: 0|__index_level_0__|\.\.\.1"
)
GLANCE_ROWS = 4096


@dataclass(frozen=True, eq=False)
class Look:
    column: Column
    window: slice

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.column.present[self.window]))

    @cached_property
    def values(self) -> np.ndarray:
        values, present = self.column.values[self.window], self.column.present[self.window]
        values = values if self.count == len(values) else values[present]
        return values.view(np.int64) if values.dtype.kind == "M" else values

    @cached_property
    def steps(self) -> np.ndarray:
        """Differences of neighbours, from all over the column."""
        stride = self.count // GLANCE_ROWS | 1
        return self.values[1::stride] - self.values[:-1:stride]

    @cached_property
    def constant(self) -> bool:
        return self.count > 1 and not self.steps.any() and not np.ptp(self.values)

    @cached_property
    def one_way(self) -> bool:
        """It rises or it falls, but for a few restarts or misplaced rows."""
        up, down = int((self.steps > 0).sum()), int((self.steps < 0).sum())
        return not self.constant and min(up, down) <= 0.1 * (up + down) + (len(self.steps) > 4)

    @cached_property
    def restarts(self) -> bool:
        """It rises, and whenever it falls it is back at its first value."""
        values = self.values[:GLANCE_ROWS]
        falls = values[1:][values[1:] < values[:-1]]
        rises = np.count_nonzero(values[1:] > values[:-1])
        return bool(0 < 2 * len(falls) <= rises and (falls == values[0]).all())

    @cached_property
    def moving(self) -> float:
        """The share of steps that go its main way."""
        return max((self.steps > 0).mean(), (self.steps < 0).mean()) if len(self.steps) else 1.0

    @cached_property
    def counts_rows(self) -> bool:
        """It holds 0, 1, 2, ... or 1, 2, 3, ..., or rises under a name that says it counts."""
        if self.column.kind != "number" or not len(self.steps):
            return False
        if _COUNTER_NAME.fullmatch(self.column.heading.name):
            return self.one_way and not (self.steps % 1).any()
        first = self.column.values[np.argmax(self.column.present)]
        return bool(first in (0, 1) and (self.steps == 1).mean() >= 0.8)

    @property
    def is_index(self) -> bool:
        """A count with no meaning of its own, unlike an ADC code or a second."""
        name = self.column.heading.name
        unnamed = not name and self.column.position == 1
        plain = unnamed or name.lower() == "x" or bool(_COUNTER_NAME.fullmatch(name))
        return plain and not self.column.unit and self.counts_rows
