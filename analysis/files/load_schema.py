"""The keys of a load on a span, in beam files and frame files."""

from pydantic import Field

from analysis.errors import InputError, choose
from analysis.files.documents import Number, Schema
from analysis.structures.loads import Couple, DistributedLoad, Load, PointLoad
from analysis.units import KN, KNM, M

LOAD_KEYS = {
    "point": ("at", "force"),
    "distributed": ("from", "to", "start", "end"),
    "couple": ("at", "moment"),
}
UNIFORM_KEYS = ("from", "to", "udl")
ANY_LOAD_KEYS = {*UNIFORM_KEYS}.union(*LOAD_KEYS.values())


class LoadTable(Schema):
    type: str
    case: str = "dead"
    at: Number = 0.0
    force: Number = 0.0
    moment: Number = 0.0
    from_: Number = Field(0.0, alias="from")
    to: Number = 0.0
    start: Number = 0.0
    end: Number = 0.0
    udl: Number = 0.0

    def build(self) -> Load:
        kind = choose("load type", self.type, LOAD_KEYS)
        live = choose("load case", self.case, ("dead", "live")) == "live"
        given = {key.rstrip("_") for key in self.model_fields_set} & ANY_LOAD_KEYS
        is_uniform = kind == "distributed" and "udl" in given
        if wrong := sorted(given ^ set(UNIFORM_KEYS if is_uniform else LOAD_KEYS[kind])):
            fault = "does not belong here" if wrong[0] in given else "is missing"
            keys = ", ".join(LOAD_KEYS[kind])
            if kind == "distributed":
                keys += ", or one udl in place of start and end"
            raise InputError(f"the key {wrong[0]!r} {fault}; a {kind} load takes {keys}")
        if kind == "point":
            return PointLoad(self.at * M, self.force * KN, live=live)
        if kind == "couple":
            return Couple(self.at * M, self.moment * KNM, live=live)
        ends = (self.udl, self.udl) if is_uniform else (self.start, self.end)
        return DistributedLoad(self.from_ * M, self.to * M, *ends, live=live)
