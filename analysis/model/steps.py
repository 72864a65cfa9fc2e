"""The steps of a structure's life, each of which is analysed under every pattern of live load."""

from dataclasses import dataclass
from typing import NamedTuple

from analysis.arrays import Values
from analysis.codes.design_code import MATURE
from analysis.structures.long_term import LongTerm

AS_LOADED, AGED = "as loaded", "after creep and shrinkage"


@dataclass(frozen=True, eq=False)
class Step:
    age: Values  # of the concrete, in days
    section: str  # that acts: AS_LOADED or AGED
    live_share: Values  # of each pattern's live load
    is_sustained: bool  # whether its load stays
    cracks_of: "Step | None"  # whose cracks it keeps
    when: str  # its words in a message
    doing: str  # its words beside a progress bar

    @property
    def is_aged(self) -> bool:
        return self.section == AGED


class Steps(NamedTuple):
    """Without a long term, all three are the first."""

    first: Step  # under the full load
    at_loading: Step  # under the load that stays
    final: Step  # the same, at the age of the results


def steps_of(term: LongTerm | None) -> Steps:
    age = term.loading_age if term else MATURE
    first = Step(age, AS_LOADED, 1.0, False, None, "", "analysing the patterns")
    if not term:
        return Steps(first, first, first)
    loads = term.sustained_live, True, first
    return Steps(
        first,
        Step(age, AS_LOADED, *loads, "at loading", "analysing the sustained load"),
        Step(term.age, AGED, *loads, "in the long term", "analysing the long term"),
    )
