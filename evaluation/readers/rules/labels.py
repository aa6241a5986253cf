"""Finding an instance's jobs and machines by the names that another file has for them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from flowshop.evaluation.readers.cells.headings import like_job, numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.hints import fold


class Names:
    """Looks a name up as typed, or else whatever its case and spacing.

    Where the instance only numbers its jobs or machines, "J3", "Job 3" and "Machine 3" mean the third.
    """

    def __init__(self, names: Iterable[str], *, units: bool = False) -> None:
        self.names = list(names)
        # Files do not keep the spaces around a name.
        self._exact = {name.strip(): index for index, name in enumerate(self.names)}
        self._exact |= {name: index for index, name in enumerate(self.names)}
        self._folded = {fold(name): index for index, name in enumerate(self.names)}
        if len(self._folded) < len(self.names):
            self._folded = {}
        if units:  # "Oven" means the column "Oven (min)"
            for shorter in (bare_name, partial(re.sub, r"\s*[(\[][^(\[]*$", "")):
                bare = [fold(shorter(name)) for name in self.names]
                uses = Counter(bare)
                self._folded = {name: at for at, name in enumerate(bare) if uses[name] == 1} | self._folded
        self._numbered_jobs = all(name == str(number) for number, name in enumerate(self.names, 1))
        self._numbered_machines = all(name == f"M{number}" for number, name in enumerate(self.names, 1))

    def has(self, label: str) -> bool:
        return label in self._exact

    def find(self, label: str) -> int | None:
        found = self._exact.get(label, self._folded.get(fold(label)))
        if found is None and (digits := re.search(r"\d{1,9}$", label)):
            as_job = self._numbered_jobs and like_job(label)
            if as_job or (self._numbered_machines and numbered_machine(label)):
                return int(digits[0]) - 1 if 1 <= int(digits[0]) <= len(self.names) else None
        return found

    def count(self, labels: Sequence[str]) -> int:
        return sum(self.find(label) is not None for label in labels)

    def mentioned(self, text: str) -> list[int]:
        """The names in a title such as "Changeovers on Press 2" or "Cut → Weld", from left to right."""
        words = list(re.finditer(r"[^\W_]+", text[:200]))
        found, start = [], 0
        if (whole := self.find(text)) is not None:
            return [whole]
        while start < len(words):
            for end in range(min(start + 6, len(words)), start, -1):
                index = self.find(text[words[start].start() : words[end - 1].end()])
                if index is not None:
                    found.append(index)
                    start = end - 1
                    break
            start += 1
        return found
