"""Patterns of live load in words."""

from collections.abc import Collection, Iterable
from itertools import groupby

MOST_NUMBERS = 12


def _numbered(noun: str, numbers: Iterable[int]) -> str:
    """As in "bays 1, 3 to 6"."""
    own, parts = sorted(numbers), list[str]()
    for _, pairs in groupby(enumerate(own), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    listed = ", ".join(parts[:MOST_NUMBERS]) + ", ..." * (len(parts) > MOST_NUMBERS)
    return f"{noun}{'s' * (len(own) > 1)} {listed}"


def spans_in_words(spans: Collection[int]) -> str:
    return _numbered("span", spans) if spans else "none"


def beams_in_words(beams: Collection[Collection[int]], every: Collection[Collection[int]]) -> str:
    """Each is a bay and a floor. `every` holds all the beams that have a live load."""
    if len(beams) in (0, len(every)):
        return "all beams" if beams else "none"
    on, whole = dict[int, set[int]](), dict[int, set[int]]()
    for places, bays_of in ((beams, on), (every, whole)):
        for bay, floor in places:
            bays_of.setdefault(floor, set()).add(bay)
    floors_of: dict[frozenset[int], list[int]] = {}  # no bays stand for all those of the floor
    for floor, bays in sorted(on.items()):
        floors_of.setdefault(frozenset(() if bays == whole[floor] else bays), []).append(floor)
    return "; ".join(
        f"{_numbered('bay', bays) if bays else 'all'} of {_numbered('floor', floors)}"
        for bays, floors in floors_of.items()
    )
