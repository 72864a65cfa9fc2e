"""The rows of a batch: a beam, and those of its values that change from row to row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, Values, numbers
from analysis.beams.beam import Beam
from analysis.beams.long_term import Ageing, LongTerm
from analysis.errors import InputError, located, suggestion
from analysis.sections.properties import Makeup, Outline, Part
from analysis.sections.reinforced import Bars, Section

BySection = ArrayLike | Mapping[Section | str, ArrayLike]
Key = tuple[str, Section | None]
OF_SPANS = {"lengths": "length", "udls": "udl", "live_udls": "live_udl"}
SIZES = ("width", "depth", "flange_width", "flange_depth")
OF_SECTIONS = (*SIZES, "top_area", "bottom_area", "top_cover", "bottom_cover")
MAY_BE_ZERO = ("udls", "live_udls", "creep", "shrinkage")


def sections_of(beam: Beam) -> list[Section]:
    return list(dict.fromkeys(section for span in beam.spans for section in span.sections))


def _has(section: Section, name: str) -> bool:
    return bool(getattr(section, name if name in SIZES else name.partition("_")[0]))


def _by_section(beam: Beam, name: str, given: Any) -> Iterator[tuple[Section, Any]]:
    sections = [section for section in sections_of(beam) if _has(section, name)]
    if not sections:
        raise InputError("no section of the beam has that; give the beam one that does")
    for key, values in given.items() if isinstance(given, Mapping) else [(None, given)]:
        if not (meant := [s for s in sections if key is None or key in (s, s.name)]):
            names = [section.name for section in sections if section.name]
            fix = suggestion(key, names) if names and isinstance(key, str) else "give one that has"
            what = repr(key) if isinstance(key, str) else "a key"
            raise InputError(f"{what} is no section of the beam that has that; {fix}")
        yield from ((section, values) for section in meant)


@dataclass(frozen=True, eq=False)
class Rows:
    """`values` holds rows × spans for each of `OF_SPANS`, and one value a row for the others."""

    beam: Beam
    values: dict[Key, Array]

    @classmethod
    def of(cls, beam: Beam, given: Mapping[str, Any]) -> "Rows":
        found, spans = dict[Key, Array](), len(beam.spans)
        for name, field in OF_SPANS.items():
            own = [getattr(span, field) for span in beam.spans]
            values = numbers(name, own if given[name] is None else given[name])
            values = values[:, None] if values.ndim == spans == 1 else np.atleast_2d(values)
            if values.ndim > 2 or values.shape[1] not in (1, spans):
                raise InputError(f"lengths and udls must be arrays of beams × {spans} spans")
            found[name, None] = values
        for name, entry in given.items():
            if entry is not None and name not in OF_SPANS:
                with located(name):
                    pairs: Any = [(None, entry)]
                    for section, each in (
                        _by_section(beam, name, entry) if name in OF_SECTIONS else pairs
                    ):
                        found[name, section] = np.atleast_1d(numbers("it", each))
                        if found[name, section].ndim > 1:
                            raise InputError("it takes one value, or one a row")
        counts = {len(values): key[0] for key, values in found.items() if len(values) != 1}
        if len(counts) > 1:
            sizes = " and ".join(f"{name} has {count:,}" for count, name in counts.items())
            raise InputError(f"the arrays need the same number of rows, but {sizes}")
        count = next(iter(counts), 1)
        shapes = {key: (count, spans) if key[0] in OF_SPANS else count for key in found}
        return cls(beam, {key: np.broadcast_to(v, shapes[key]) for key, v in found.items()})

    def __len__(self) -> int:
        return len(self["lengths"])

    def __getitem__(self, name: str) -> Array:
        return self.values[name, None]

    def part(self, at: Any) -> "Rows":
        return Rows(self.beam, {key: values[at] for key, values in self.values.items()})

    def get(self, name: str, own: Any, section: Section | None = None) -> Values:
        return self.values.get((name, section), own)

    @property
    def materials(self) -> tuple[Values, Values, Values]:
        """Ec, ft and Es."""
        concrete, steel = self.beam.loaded_concrete, self.beam.steel
        return self.get("Ec", concrete.Ec), self.get("ft", concrete.ft), self.get("Es", steel.Es)

    def layers(self, section: Section, face: str) -> list[tuple[Values, Values]]:
        """Areas and covers. A face's layers keep their shares of its area, and their distances."""
        own: tuple[Bars, ...] = getattr(section, face)
        area, cover = sum(b.area for b in own), min((b.effective_cover for b in own), default=0)
        share = self.get(f"{face}_area", area, section) / (area or 1)
        shift = self.get(f"{face}_cover", cover, section) - cover
        return [(share * bars.area, bars.effective_cover + shift) for bars in own]

    def outline(self, section: Section) -> Outline:
        width, depth, flange, thickness = (
            self.get(name, getattr(section, name), section) for name in SIZES
        )
        top, start = (flange, thickness) if section.flange_width else (width, 0.0)
        web_end = depth - (section.bottom_flange_depth or 0.0)
        return Outline(top, start, width, web_end, section.bottom_flange_width or width, depth)

    def makeup(self, section: Section) -> Makeup:
        outline, (Ec, ft, Es) = self.outline(section), self.materials
        bars = [Part(*layer) for layer in self.layers(section, "top")]
        bars += [
            Part(area, outline.depth - cover) for area, cover in self.layers(section, "bottom")
        ]
        return Makeup(outline, bars, Es / Ec, ft)

    def ageing(self, section: Section, term: LongTerm) -> Ageing:
        creep, shrinkage = term.ageing_of(self.outline(section), self.beam.concrete)
        return Ageing(self.get("creep", creep), self.get("shrinkage", shrinkage))

    def suspects(self) -> list[int]:
        """The rows that `beam_at` may refuse."""
        Ec, _, Es = self.materials
        is_sound = np.full(len(self), True) & (Es > Ec) & (self.get("creep", 0) >= 0)
        for (name, _), values in self.values.items():
            fits = np.isfinite(values) if name in MAY_BE_ZERO else (values > 0) & (values < np.inf)
            if not fits.all():
                is_sound &= fits.reshape(len(self), -1).all(axis=1)
        for section in sections_of(self.beam):
            with np.errstate(all="ignore"):
                outline, bars, _, _ = self.makeup(section)
                is_sound &= sum(bar.area for bar in bars) < outline.area
            is_sound &= np.minimum(outline.near_width, outline.far_width) >= outline.web_width
            is_sound &= outline.web_start < outline.web_end
            for bar in bars:
                is_sound &= (bar.depth > 0) & (bar.depth < outline.depth)
        return np.flatnonzero(~is_sound).tolist()

    def beam_at(self, row: int) -> Beam:
        """Raises `InputError` where the row is no beam. Varied bars lose their diameter."""
        one = Rows(self.beam, {key: values[row].tolist() for key, values in self.values.items()})
        sections = {section: one._section(section) for section in sections_of(self.beam)}
        spans = [
            replace(
                span,
                sections=tuple(sections[section] for section in span.sections),
                **{field: one[name][index] for name, field in OF_SPANS.items()},
            )
            for index, span in enumerate(self.beam.spans)
        ]
        beam, term, concrete = self.beam, self.beam.long_term, self.beam.concrete
        if term and {("creep", None), ("shrinkage", None)} & self.values.keys():
            ageing = one.ageing(beam.spans[0].sections[0], term)
            term = LongTerm(*map(float, ageing), sustained_live=term.sustained_live)
            concrete = beam.loaded_concrete
        concrete = replace(concrete, Ec=one.get("Ec", concrete.Ec), ft=one.get("ft", concrete.ft))
        steel = replace(beam.steel, Es=one.get("Es", beam.steel.Es))
        return replace(beam, spans=tuple(spans), concrete=concrete, steel=steel, long_term=term)

    def _section(self, section: Section) -> Section:
        changes = {name: self.get(name, getattr(section, name), section) for name in SIZES}
        with located(section.label):
            for face in ("top", "bottom"):
                if {(f"{face}_area", section), (f"{face}_cover", section)} & self.values.keys():
                    with located(face):
                        changes[face] = [Bars(*layer) for layer in self.layers(section, face)]
            return replace(section, **changes)
