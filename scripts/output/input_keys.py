"""How a report shows each key of a structure file: its words, its unit and its default."""

from collections.abc import Callable
from typing import Any, NamedTuple

from analysis.codes.checks import CHECKS, MULTIPLIER
from analysis.errors import folded
from analysis.files import beam_schema as beams
from analysis.files import common_schema as parts
from analysis.files import frame_schema as frames
from analysis.files import section_schema as sections
from analysis.files import structure_schema as structures
from analysis.files.documents import Schema
from analysis.files.load_schema import LoadTable
from analysis.model.patterns import envelope_method
from analysis.sections.composite import CompositeSection
from analysis.sections.kinds import WITH_CONCRETE
from analysis.sections.materials import STEEL
from analysis.structures.long_term import LongTerm

# From the structure and the key's table: a number in N and mm, or words. None if it has no effect.
Default = Callable[[Any, Any], Any]


class Key(NamedTuple):
    words: str
    unit: str = ""  # a field of `Units`, or else the unit itself
    default: Default | None = None  # without one, a key that is not given stands for an absent part
    is_quiet: bool = False  # whether its column is left out unless some row gives it


class Kind(NamedTuple):
    title: str
    keys: dict[str, Key | None]  # None for a key that only holds further tables
    row: str = ""  # the head of the first column. Without one, each key has a row.


def _always(value: Any) -> Default:
    return lambda structure, table: value


def _quiet(words: str, unit: str, value: Any) -> Key:
    return Key(words, unit, _always(value), is_quiet=True)


def _is_steel(table: Any) -> bool:
    return folded(getattr(table, "material", STEEL)) == STEEL


def _if(condition: Any, value: Any) -> Any:
    return value if condition else None


def _from_climate(structure: Any) -> bool:
    return structure.long_term_method != MULTIPLIER and structure.long_term.humidity is not None


def _ageing(structure: Any, table: Any) -> Any:
    if structure.long_term_method == MULTIPLIER:
        return None
    return "from the humidity" if _from_climate(structure) else 0


def _notional_sizes(structure: Any, table: Any) -> str | None:
    size = structure._units.size
    found = [s.notional_size for s in structure._sections if isinstance(s, WITH_CONCRETE)]
    if not (found and _from_climate(structure)):
        return None
    ends = dict.fromkeys(size.number(end(found), ".4g") for end in (min, max))
    return f"{' to '.join(ends)} {size}, which is 2·Ac/u of each section"


def _final_age(structure: Any, table: Any) -> float | None:
    return _if(structure.long_term_method == MULTIPLIER or _from_climate(structure), LongTerm.age)


_OF_STEEL: dict[str, Key | None] = {
    "E": Key("E", "stress", lambda s, _: s.steel.Es, is_quiet=True),
    "fy": Key("fy", "stress", lambda s, t: _if(_is_steel(t), s.steel.fy), is_quiet=True),
}
_OF_SHAPES: dict[str, Key | None] = {
    "depth": Key("depth", "size"),
    "area": Key("area", "area"),
    "inertia": Key("inertia", "inertia"),
    "centroid": Key("centroid, from the top", "size", lambda _, t: t.depth and t.depth / 2),
    "web_thickness": Key("web", "size"),
    **_OF_STEEL,
}
_OF_STRUCTURES: dict[str, Key | None] = {
    "kind": Key("kind of structure"),
    "format_version": Key("version of the file's format"),
    "units": Key("units", "", lambda s, _: s.units),
    "code": Key("design code", "", _always("none")),
    "tension_stiffening": Key("law of tension stiffening", "", lambda s, _: str(s.law)),
    "self_weight": Key("the self weight is added", "", _always(False)),
    "unit_weight": Key("weight of the concrete", "unit_weight", lambda s, _: s.unit_weight or None),
    "shear_deformation": Key("shear deformation is added", "", _always(False)),
    "propped": Key(
        "the girders are propped", "", lambda s, _: _if(s.has_any(CompositeSection), True)
    ),
    **dict.fromkeys(("project", "concrete", "steel", "long_term", "cases", "limits", "sections")),
}
_OF_LOADS: dict[str, Key | None] = {
    "type": Key("type"),
    "case": Key("case", "", _always("dead")),
    "at": Key("at", "length"),
    "force": Key("force", "force"),
    "moment": Key("moment", "moment"),
    "from_": Key("from", "length", lambda _, t: _if("at" not in t.model_fields_set, 0)),
    "to": Key("to", "length", lambda _, t: _if("at" not in t.model_fields_set, "the end")),
    "udl": Key("uniform", "line_load"),
    "start": Key("at its start", "line_load"),
    "end": Key("at its end", "line_load"),
}
_OF_MEMBERS: dict[str, Key | None] = {
    "section": Key("section"),
    "sections": Key("sections"),
    "breaks": Key("breaks, as fractions"),
    "breaks_at": Key("breaks at", "length"),
}
_REPEAT = _quiet("repeat", "", 1)

# A table takes the title of the first class here that it belongs to, and the keys of all of them.
KINDS: dict[type[Schema], Kind] = {
    beams.BeamTable: Kind(
        "The structure",
        _OF_STRUCTURES | {"spans": None, "supports": Key("supports", "", _always("all are pins"))},
    ),
    frames.FrameTable: Kind(
        "The structure",
        _OF_STRUCTURES
        | {
            "bays": Key("lengths of the bays", "length"),
            "storeys": Key("heights of the storeys", "length"),
            "bases": Key("bases of the columns", "", _always("fixed")),
            "udl": Key("uniform dead load, by bay", "line_load", _always(0)),
            "live": Key("uniform live load, by bay", "line_load", _always(0)),
            "horizontal": Key("horizontal forces, by floor", "force", _always(0)),
            "wind": Key("wind, by floor", "force", _always(0)),
            "precamber": Key("precamber, by bay", "size"),
            "patterns": Key(
                "live load patterns", "", lambda s, _: _if(s.has_live_load, envelope_method(s))
            ),
            **dict.fromkeys(("loads", "beam", "column")),
        },
    ),
    structures.LawTable: Kind(
        "The law of tension stiffening",
        {
            "xi": Key("formula of ξ"),
            "Ie": Key("formula of the effective inertia"),
            "constants": Key("its constants"),
            "moment": Key("moment that gives r", "", _always("mean")),
            "section": Key("uncracked section", "", _always("transformed")),
            "cracking_share": Key("share of Mcr at which it cracks", "", _always(1)),
            "one_inertia": Key("a span has one inertia", "", _always(False)),
        },
    ),
    parts.ConcreteTable: Kind(
        "Concrete and steel",
        {
            "fc": Key("cylinder strength", "stress", _always("not known")),
            "code": Key("code that gives Ec and ft", "", lambda s, _: s.concrete.code),
            "density": Key(
                "density", "density", lambda s, _: _if(s.concrete.code, "normal weight")
            ),
            "Ec": Key("modulus of the concrete", "stress", lambda s, _: s.concrete.Ec),
            "ft": Key("tensile strength", "stress", lambda s, _: s.concrete.ft),
        },
    ),
    parts.SteelTable: Kind(
        "Concrete and steel",
        {
            "Es": Key("modulus of the steel", "stress", lambda s, _: s.steel.Es),
            "fy": Key("yield strength", "stress", _always("not known")),
        },
    ),
    structures.LongTermTable: Kind(
        "The long term",
        {
            "method": Key("method", "", lambda s, _: s.long_term_method),
            "sustained_live": Key(
                "share of the live load that stays", "", _always(LongTerm.sustained_live)
            ),
            "creep": Key("creep coefficient φ", "", _ageing),
            "shrinkage": Key("shrinkage strain ε", "", _ageing),
            "humidity": Key("relative humidity", "%"),
            "notional_size": Key("notional size h0", "size", _notional_sizes),
            "cement": Key(
                "class of the cement",
                "",
                lambda s, _: _if(_from_climate(s) or s.is_loaded_young, LongTerm.cement),
            ),
            "curing": Key(
                "age when drying starts",
                "days",
                lambda s, _: _if(_from_climate(s), LongTerm.curing),
            ),
            "loading_age": Key("age at loading", "days", _always(LongTerm.loading_age)),
            "live_age": Key(
                "age when the live load arrives",
                "days",
                lambda s, _: _if(s.has_live_load, s._timeline.changes[-1].age),
            ),
            "finishes_age": Key(
                "age when the finishes are built", "days", _always("just after the first loading")
            ),
            "ages": Key("further ages of results", "days"),
            "age": Key("final age", "days", _final_age),
        },
    ),
    structures.CaseTable: Kind(
        "Load cases",
        {"age": Key("arrives", "days"), "until": Key("leaves", "days", _always("never"))},
        "case",
    ),
    # `input_tables` fills in the values of these, as the checks take them.
    structures.LimitsTable: Kind("Limits", {name: Key(own.words) for name, own in CHECKS.items()}),
    beams.SpanTable: Kind(
        "Spans and their uniform loads",
        {"length": Key("length", "length")}
        | _OF_MEMBERS
        | {
            "udl": Key("dead", "line_load", _always(0)),
            "live": Key("live", "line_load", _always(0)),
            "precamber": _quiet("precamber", "size", 0),
            "repeat": _REPEAT,
            "loads": None,
        },
        "span",
    ),
    beams.SupportTable: Kind(
        "Kinds of support",
        {
            "type": Key("type", "", _always("pin")),
            "hinge": _quiet("hinge", "", False),
            "settlement": _quiet("settlement", "size", 0),
            "stiffness": Key("stiffness", "spring"),
            "rotational_stiffness": Key("rotational stiffness", "rotational_spring"),
            "creeps": Key(
                "creeps",
                "",
                lambda s, t: _if(s.long_term and (t.stiffness or t.rotational_stiffness), False),
            ),
            "repeat": _REPEAT,
        },
        "support",
    ),
    frames.FrameLoadTable: Kind("Other loads", {"floor": Key("floor"), "bay": Key("bay")}, "load"),
    LoadTable: Kind("Other loads", _OF_LOADS, "span"),
    sections.SectionNames: Kind("Sections of the members", _OF_MEMBERS, "table"),
    sections.ConcreteSectionTable: Kind(
        "Concrete sections",
        {
            "width": Key("width", "size"),
            "depth": Key("depth", "size"),
            "flange_width": Key("flange width", "size"),
            "flange_depth": Key("flange depth", "size"),
            "bottom_flange_width": Key("bottom flange width", "size"),
            "bottom_flange_depth": Key("bottom flange depth", "size"),
            **dict.fromkeys(("top", "bottom", "top_plate", "bottom_plate")),
        },
        "section",
    ),
    sections.CompositeSectionTable: Kind(
        "Composite members", dict.fromkeys(("slab", "bars", "girder", "connection")), "section"
    ),
    sections.SlabTable: Kind(
        "Slabs",
        {
            "width": Key("width", "size"),
            "depth": Key("depth", "size"),
            "gap": Key("gap", "size", _always(0)),
        },
        "section",
    ),
    sections.GirderTable: Kind("Girders", _OF_SHAPES, "section"),
    sections.ConnectionTable: Kind(
        "Connections", {"stiffness": Key("stiffness", "connection")}, "section"
    ),
    sections.SteelSectionTable: Kind("Steel sections", _OF_SHAPES, "section"),
    parts.BarsTable: Kind(
        "Layers of bars",
        {
            "count": Key("count"),
            "diameter": Key("diameter", "size"),
            "spacing": Key("spacing", "size"),
            "across": Key("across", "size", lambda _, t: _if(t.spacing, "web or slab")),
            "area": Key("area", "area"),
            "effective_cover": Key("effective cover", "size"),
            "clear_cover": Key("clear cover", "size"),
            "link": Key("link", "size"),
            "material": _quiet("material", "", STEEL),
            **_OF_STEEL,
            "strength": Key("strength", "stress"),
        },
        "section",
    ),
    parts.PlateTable: Kind(
        "Plates of FRP",
        {
            "width": Key("width", "size"),
            "thickness": Key("thickness", "size"),
            "E": Key("E", "stress"),
            "strength": Key("strength", "stress"),
        },
        "section",
    ),
    frames.BeamPlaces: Kind(
        "", {"floors": _quiet("floors", "", "all"), "bays": _quiet("bays", "", "all")}
    ),
    frames.ColumnPlaces: Kind(
        "", {"storeys": _quiet("storeys", "", "all"), "lines": _quiet("lines", "", "all")}
    ),
}
