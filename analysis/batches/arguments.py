"""The rows of a batch: a beam, and those of its values that change from row to row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.codes.checks import MULTIPLIER
from analysis.codes.registry import code_of
from analysis.errors import InputError, choose, located, suggestion
from analysis.lazy import changed
from analysis.lockstep import Varied
from analysis.model.patterns import Pattern, live_patterns
from analysis.sections.materials import Concrete
from analysis.sections.reinforced import Section
from analysis.sections.reinforcement import Bars
from analysis.structures.beam import Beam
from analysis.structures.loads import Load
from analysis.structures.long_term import LongTerm

BySection = ArrayLike | Mapping[Section | str, ArrayLike]
ByLoad = Mapping[Load | tuple[int, int], Mapping[str, ArrayLike]]
Key = tuple[str, Any]  # a name, and the section or the (span, load) that it is for, if any
OF_SPANS = {"lengths": "length", "udls": "udl", "live_udls": "live_udl"}
SIZES = ("width", "depth", "flange_width", "flange_depth")
OF_SECTIONS = (*SIZES, "top_area", "bottom_area", "top_cover", "bottom_cover")
OF_AGEING = ("creep", "shrinkage", "humidity")


def _by_section(beam: Beam, name: str, given: Any) -> Iterator[tuple[Key, Any]]:
    part = name if name in SIZES else name.partition("_")[0]
    every = dict.fromkeys(beam._sections)
    sections = [s for s in every if isinstance(s, Section) and getattr(s, part)]
    if not sections:
        raise InputError(
            "no concrete section of the beam has that; give the beam one that does, or vary other "
            'sections in a study with recipe = "structure"'
        )
    for key, values in given.items() if isinstance(given, Mapping) else [(None, given)]:
        if not (meant := [s for s in sections if key is None or key in (s, s.name)]):
            names = [section.name for section in sections if section.name]
            fix = suggestion(key, names) if names and isinstance(key, str) else "give one that has"
            what = repr(key) if isinstance(key, str) else "a key"
            raise InputError(f"{what} is no section of the beam that has that; {fix}")
        yield from (((name, section), values) for section in meant)


def _by_load(beam: Beam, given: Any) -> Iterator[tuple[Key, Any]]:
    if not (isinstance(given, Mapping) and all(isinstance(v, Mapping) for v in given.values())):
        raise InputError('give a dict of dicts, as in {(1, 1): {"force": [20e3, 30e3]}}')
    loads = {(i, j): f for i, s in enumerate(beam.spans, 1) for j, f in enumerate(s.loads, 1)}
    for key, changes in given.items():
        if not (meant := [place for place, load in loads.items() if key in (place, load)]):
            raise InputError(
                f"{key!r} is no load of the beam; give one of its loads, or the numbers "
                "(span, load), counted from 1"
            )
        for place in meant:
            names = [field.name for field in fields(loads[place]) if not field.kw_only]
            yield from (((choose("key", n, names), place), v) for n, v in changes.items())


def _with_long_term(beam: Beam, given: list[str]) -> Beam:
    """With a `long_term` that takes the `given` ones of creep, shrinkage and humidity."""
    if not given:
        return beam
    term = beam.long_term or LongTerm(0.0, 0.0)
    if "humidity" in given:
        term = replace(term, creep=None, shrinkage=None, humidity=term.humidity or 50.0)
    if changed(beam, long_term=term).long_term_method == MULTIPLIER:
        raise InputError(
            f"{given[0]}: ACI's multiplier takes no account of it; remove it, or give the beam "
            "the effective modulus method and a law that goes with that"
        )
    return changed(beam, long_term=term)


@dataclass(frozen=True, eq=False)
class Rows:
    """`values` holds rows × spans for each of `OF_SPANS`, and one value a row for the others."""

    beam: Beam
    values: dict[Key, Array]
    count: int

    @classmethod
    def of(cls, beam: Beam, given: Mapping[str, Any]) -> "Rows":
        """The arrays are copied, since some results are worked out only when they are read."""
        found, spans = dict[Key, Array](), len(beam.spans)
        given = {name: entry for name, entry in given.items() if entry is not None}
        beam = _with_long_term(beam, [name for name in OF_AGEING if name in given])
        if "humidity" in given and "fc" not in given and beam.concrete.fc is None:
            raise InputError("creep and shrinkage from the humidity need the concrete's fc")
        for name, entry in given.items():
            if name in OF_SPANS:
                values = numbers(name, entry)
                values = values[:, None] if values.ndim == spans == 1 else np.atleast_2d(values)
                if values.ndim > 2 or values.shape[1] not in (1, spans):
                    raise InputError(f"lengths and udls must be arrays of beams × {spans} spans")
                found[name, None] = values
                continue
            with located(name):
                pairs: Any = [((name, None), entry)]
                if name == "loads" or name in OF_SECTIONS:
                    pairs = (
                        _by_load(beam, entry) if name == "loads" else _by_section(beam, name, entry)
                    )
                for key, each in pairs:
                    found[key] = np.atleast_1d(numbers("it", each))
                    if found[key].ndim > 1:
                        raise InputError("it takes one value, or one a row")
        counts = {len(values): key[0] for key, values in found.items() if len(values) != 1}
        if len(counts) > 1:
            sizes = " and ".join(f"{name} has {count:,}" for count, name in counts.items())
            raise InputError(f"the arrays need the same number of rows, but {sizes}")
        count = next(iter(counts), 1)
        shapes = {key: (count, spans) if key[0] in OF_SPANS else count for key in found}
        return cls(beam, {k: np.broadcast_to(v.copy(), shapes[k]) for k, v in found.items()}, count)

    def beam_of(self, rows: Array) -> Beam:
        """With a `Varied` for each value that changes. `rows` are in order."""

        def varied(values: Array) -> Any:
            own = values if len(rows) == self.count else values[rows]
            return Varied(own) if own.ndim == 1 else [*map(Varied, own.T)]

        return _with_values(self.beam, {key: varied(v) for key, v in self.values.items()})

    def beam_at(self, row: int) -> Beam:
        return _with_values(self.beam, {key: v[row].tolist() for key, v in self.values.items()})

    def patterns(self, refused: list[int]) -> list[Pattern]:
        """Of the spans that have live load in any row."""
        if (live := self.values.get(("live_udls", None))) is None:
            return live_patterns(self.beam)
        loaded = zip(self.beam.spans, np.delete(live, refused, axis=0).T, strict=True)
        spans = tuple(changed(span, live_udl=own) for span, own in loaded)
        return live_patterns(changed(self.beam, spans=spans))


def _with_values(beam: Beam, values: dict[Key, Any]) -> Beam:
    """Each part is made anew, and so checks itself."""
    by_owner: dict[Any, dict[str, Any]] = {}
    for (name, owner), each in values.items():
        by_owner.setdefault(owner, {})[name] = each
    given, spans = by_owner.get(None, {}), []
    sections: dict[Any, Any] = {
        s: _section(s, own) for s, own in by_owner.items() if isinstance(s, Section)
    }
    for index, span in enumerate(beam.spans):
        changes = {field: given[name][index] for name, field in OF_SPANS.items() if name in given}
        loads = [
            replace(load, **by_owner.get((index + 1, number), {}))
            for number, load in enumerate(span.loads, 1)
        ]
        changes["sections"] = [sections.get(section, section) for section in span.sections]
        spans.append(replace(span, loads=tuple(loads), **changes))
    concrete, term = _concrete(beam.concrete, given), beam.long_term
    if term and (ageing := {name: given[name] for name in OF_AGEING if name in given}):
        # A row may take one value from its climate and one as given, which a `LongTerm` refuses.
        LongTerm(humidity=ageing.get("humidity"))
        LongTerm(ageing.get("creep"), ageing.get("shrinkage"))
        term = changed(term, **ageing)
    steel = replace(beam.steel, Es=given.get("Es", beam.steel.Es))
    return replace(beam, spans=tuple(spans), concrete=concrete, steel=steel, long_term=term)


def _concrete(concrete: Concrete, given: dict[str, Any]) -> Concrete:
    """An Ec or an ft that came from its code follows each row's fc, unless the rows give it."""
    if not (changes := {name: given[name] for name in ("Ec", "ft", "fc") if name in given}):
        return concrete
    derived = tuple(name for name in concrete.derived if name not in given)
    concrete = replace(concrete, **changes)
    if "fc" in given and derived:
        own = code_of(concrete.code).concrete(given["fc"], concrete.units, concrete.density)
        concrete = replace(concrete, **{name: own[name] for name in derived})
    vars(concrete)["derived"] = derived
    return concrete


def _section(section: Section, given: dict[str, Any]) -> Section:
    """A face's layers keep their shares of its area, their distances and their diameters."""
    changes = {name: given[name] for name in SIZES if name in given}
    with located(section.label):
        for face in ("top", "bottom"):
            if given.keys().isdisjoint((f"{face}_area", f"{face}_cover")):
                continue
            own: tuple[Bars, ...] = getattr(section, face)
            area, cover = sum(bars.area for bars in own), min(b.effective_cover for b in own)
            share = given.get(f"{face}_area", area) / area
            shift = given.get(f"{face}_cover", cover) - cover
            with located(face):
                changes[face] = tuple(_bars(bars, share, shift) for bars in own)
        return replace(section, **changes)


def _bars(bars: Bars, share: Any, shift: Any) -> Bars:
    """A row is not refused for a diameter that it did not choose."""
    new = Bars(share * bars.area, bars.effective_cover + shift)
    spacing = None if bars.spacing is None or not share else bars.spacing / share
    return changed(bars, area=new.area, effective_cover=new.effective_cover, spacing=spacing)
