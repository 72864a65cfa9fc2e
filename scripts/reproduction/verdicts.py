"""The summary of a paper: for each topic a verdict in plain words, and the number behind it."""

from collections.abc import Sequence
from typing import Any

from scripts.reproduction.claims import NO_LARGER, Claim

GRADES = {
    "yes": "Yes",
    "nearly": "Nearly",
    "partly": "Partly",
    "no": "No",
    "unchecked": "Not checked",
}
NEARLY = 1.25  # times the printed error

Verdict = dict[str, Any]


def _is_small(miss: Claim) -> bool:
    is_error = miss["test"] == NO_LARGER
    return miss["ours"] <= NEARLY * miss["printed"] if is_error else miss.get("is_small", False)


def grade(claims: Sequence[Claim]) -> str:
    """Yes if all hold, and nearly if each miss is small. No verdict has another rule."""
    checked = [claim for claim in claims if claim["agrees"] is not None]
    misses = [claim for claim in checked if not claim["agrees"]]
    if not misses:
        return "yes" if checked else "unchecked"
    if all(map(_is_small, misses)):
        return "nearly"
    return "partly" if len(misses) < len(checked) else "no"


def verdict(found: str, evidence: str, basis: str | None, **words: str) -> Verdict:
    """`found` is the grade. `words` add to some grades, and so show only where they are true.

    `evidence` is a sentence with the number, and `basis` that of the number's comparison.
    """
    said = GRADES[found] + (f", {words[found]}" if found in words else "")
    return {"grade": found, "verdict": said, "evidence": evidence, "basis": basis}


def does_not_apply(reason: str) -> Verdict:
    return verdict("unchecked", reason, None) | {"verdict": "Does not apply"}


def training_verdict(claims: Sequence[Claim]) -> Verdict:
    worst = max(claims, key=lambda claim: claim["ours"] / claim["printed"])
    return verdict(
        grade(claims),
        f"Our mean squared errors are at most {worst['ours'] / worst['printed']:.2f} times the "
        "printed ones.",
        worst["basis"],
        yes="on our own data",
    )
