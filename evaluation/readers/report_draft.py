"""A parse report that is still being written, while a table is read."""

from dataclasses import dataclass, field

from flowshop.evaluation.model.parse_report import Assumption, ColumnUse, LeftOut, ParseReport


@dataclass
class ReportDraft:
    """Collects what a reader leaves out and assumes."""

    left_out: list[LeftOut] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def assume(self, text: str, change: str) -> None:
        """Note a guess, and the override that undoes it."""
        self.assumptions.append(Assumption(text, change))

    def finish(self, summary: ParseReport, columns: list[ColumnUse]) -> ParseReport:
        """Return the finished report, with the headline and the sentences of `summary`."""
        return ParseReport(
            summary.headline, summary.sentences, tuple(columns), tuple(self.left_out), tuple(self.assumptions)
        )
