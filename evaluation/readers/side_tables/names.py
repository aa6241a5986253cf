"""Finding an instance's jobs and machines by the names that another file has for them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from flowshop.evaluation.readers.cells.headings import like_job, numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.hints import fold


class Names:
    """Looks a name up as typed, or else whatever its case and spacing.

    Where the instance only numbers its jobs or machines, "J3", "Job 3" and "Machine 3" mean the third.
    """

    def __init__(self, names: Iterable[str], *, units: bool = False) -> None:
        """With `units`, a name is also found without its unit: "Oven" means the column "Oven (min)"."""
        self.names = list(names)
        # Files do not keep the spaces around a name.
        self._exact = {name.strip(): index for index, name in enumerate(self.names)}
        self._exact |= {name: index for index, name in enumerate(self.names)}
        self._folded = {fold(name): index for index, name in enumerate(self.names)}
        if len(self._folded) < len(self.names):
            self._folded = {}
        if units:
            self._add_short_names(map(bare_name, self.names))
            self._add_short_names(re.sub(r"\s*[(\[][^(\[]*$", "", name) for name in self.names)
        self._numbered_jobs = all(name == str(number) for number, name in enumerate(self.names, 1))
        self._numbered_machines = all(name == f"M{number}" for number, name in enumerate(self.names, 1))

    def _add_short_names(self, short_names: Iterable[str]) -> None:
        """Let each name be found by its short form too, unless two names share that."""
        folded = list(map(fold, short_names))
        uses = Counter(folded)
        self._folded = {name: index for index, name in enumerate(folded) if uses[name] == 1} | self._folded

    def has(self, label: str) -> bool:
        """Return whether a label is one of the names, exactly as it is spelled."""
        return label in self._exact

    def find(self, label: str) -> int | None:
        """Return the index of the name that a label means, or None."""
        found = self._exact.get(label, self._folded.get(fold(label)))
        if found is None and (digits := re.search(r"\d{1,9}$", label)):
            as_job = self._numbered_jobs and like_job(label)
            if as_job or (self._numbered_machines and numbered_machine(label)):
                return int(digits[0]) - 1 if 1 <= int(digits[0]) <= len(self.names) else None
        return found

    def count(self, labels: Sequence[str]) -> int:
        """Return how many of the labels mean one of the names."""
        return sum(self.find(label) is not None for label in labels)

    def mentioned(self, text: str) -> list[int]:
        """Return the names in a title such as "Setups on Press 2" or "Cut → Weld", from left to right."""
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
