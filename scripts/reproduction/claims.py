"""The comparisons with a paper: what each tests, whether it is independent, and why it misses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

# What a miss of each kind of comparison means.
KINDS = {
    "numbers": "A gap in our reproduction",
    "claims": "A finding about the paper",
    "methods": "A limit of our method",
}
TOPICS = {
    "procedure": "Procedure",
    "data": "Data",
    "training": "Training error",
    "accuracy": "Accuracy claims",
}
NO_LARGER = "no larger"
UNKNOWN = "The cause is unknown."

Claim = dict[str, Any]


@dataclass(frozen=True)
class Compare:
    """Makes the comparisons of one kind. A `cause` is kept only where the comparison misses."""

    kind: str
    calibration: str | None = None

    def calibrated(self, how: str | None) -> "Compare":
        """For a printed value that helped to choose a constant or a model. `how` says which."""
        return replace(self, calibration=how)

    def outcome(
        self,
        claim: str,
        theirs: float | None,
        ours: float | None,
        test: str,
        agrees: bool | None,
        cause: str = UNKNOWN,
    ) -> Claim:
        basis = "calibrated" if self.calibration else "independent"
        return {
            "kind": self.kind,
            "claim": claim,
            "printed": theirs,
            "ours": ours,
            "test": test,
            "agrees": agrees,
            "cause": cause if agrees is False else None,
            "basis": None if agrees is None else basis,
            "calibration": self.calibration,
        }

    def at_most(self, claim: str, theirs: float, ours: float, cause: str = UNKNOWN) -> Claim:
        """For an error: ours agrees if it is no larger."""
        return self.outcome(claim, theirs, ours, NO_LARGER, bool(ours <= theirs), cause)

    def within(
        self, claim: str, theirs: float, ours: float, percent: float, cause: str = UNKNOWN
    ) -> Claim:
        agrees = bool(abs(ours / theirs - 1) <= percent / 100)
        return self.outcome(claim, theirs, ours, f"within {percent:g}%", agrees, cause)

    def matches(self, claim: str, difference: float, percent: float, cause: str = UNKNOWN) -> Claim:
        """For a whole printed table: the largest difference from it, in %."""
        claim, test = f"{claim}: largest difference, %", f"at most {percent:g}%"
        return self.outcome(claim, None, difference, test, bool(difference <= percent), cause)

    def unchecked(self, claim: str, theirs: float | None, reason: str) -> Claim:
        return self.outcome(claim, theirs, None, reason, None)


numbers, claims, methods = map(Compare, KINDS)


def by_topic(**topics: Iterable[Claim]) -> list[Claim]:
    return [claim | {"topic": topic} for topic, own in topics.items() for claim in own]


def of_topic(found: Mapping[str, Any], topic: str) -> list[Claim]:
    """Those of a paper's comparisons that its verdict rests on. Our own methods' limits do not."""
    return [c for c in found["claims"] if c["topic"] == topic and c["kind"] != "methods"]
