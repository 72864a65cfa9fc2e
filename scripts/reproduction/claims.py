"""The comparisons with a paper: what each one tests, its verdict, and the cause of a miss."""

from dataclasses import dataclass
from typing import Any

NUMBERS, CLAIMS, METHODS = "numbers", "claims", "methods"
KINDS = {
    NUMBERS: "Our numbers against the paper's",
    CLAIMS: "The paper's claims, under our tests",
    METHODS: "Our own methods against its FEM and tests",
}
UNKNOWN = "The cause is unknown."

Claim = dict[str, Any]


@dataclass(frozen=True)
class Compare:
    """Makes the comparisons of one kind. A `cause` is kept only where the comparison misses."""

    kind: str

    def verdict(
        self,
        claim: str,
        theirs: float | None,
        ours: float | None,
        test: str,
        agrees: bool | None,
        cause: str,
    ) -> Claim:
        verdict = {"agrees": agrees, "cause": cause if agrees is False else None}
        return {
            "kind": self.kind,
            "claim": claim,
            "printed": theirs,
            "ours": ours,
            "test": test,
        } | verdict

    def at_most(self, claim: str, theirs: float, ours: float, cause: str = UNKNOWN) -> Claim:
        """For an error: ours agrees if it is no larger."""
        return self.verdict(claim, theirs, ours, "no larger", bool(ours <= theirs), cause)

    def within(
        self, claim: str, theirs: float, ours: float, percent: float, cause: str = UNKNOWN
    ) -> Claim:
        agrees = bool(abs(ours / theirs - 1) <= percent / 100)
        return self.verdict(claim, theirs, ours, f"within {percent:g}%", agrees, cause)

    def matches(self, claim: str, difference: float, percent: float, cause: str = UNKNOWN) -> Claim:
        """For a whole printed table: the largest difference from it, in %."""
        claim, test = f"{claim}: largest difference, %", f"at most {percent:g}%"
        return self.verdict(claim, None, difference, test, bool(difference <= percent), cause)

    def unchecked(self, claim: str, theirs: float | None, reason: str) -> Claim:
        return self.verdict(claim, theirs, None, reason, None, "")


numbers, claims, methods = map(Compare, KINDS)


def tally(found: list[Claim]) -> str:
    verdicts = [claim["agrees"] for claim in found]
    unchecked = f" ({verdicts.count(None)} more unchecked)" if None in verdicts else ""
    return f"{verdicts.count(True)} of {len(verdicts) - verdicts.count(None)} hold{unchecked}"
