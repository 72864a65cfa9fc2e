"""How a structure ages: its creep and shrinkage, and the live load that stays."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields

import numpy as np

from analysis.arrays import Values
from analysis.codes.checks import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.codes.design_code import CEMENT_CLASSES, DesignCode
from analysis.codes.registry import usual_code
from analysis.errors import InputError, as_tuple, choose, require_finite, require_positive
from analysis.sections.composite import CompositeSection
from analysis.sections.interface import Ageing
from analysis.sections.materials import Concrete
from analysis.sections.properties import Outline
from analysis.sections.reinforced import Section

MONTH = 365 / 12
MAX_AGES = 100


@dataclass(frozen=True)
class LongTerm:
    """How a structure ages: its creep and shrinkage, and the live load that stays on it.

    Give `creep` and `shrinkage`, or the `humidity` from which Eurocode 2 finds them. ACI's
    multiplier needs none of these.

    Parameters
    ----------
    creep : float, optional
        The creep coefficient φ, such as 2.0.
    shrinkage : float, optional
        The shrinkage strain, such as 0.0005. Shortening is positive.
    sustained_live : float, default 0.3
        The share of the live load that stays, from 0 to 1.
    method : {"effective-modulus", "aci"}, optional
        The method of EN 1992-1-1, 7.4.3, or the multiplier of ACI 318, 24.2.4.1. The default is
        "aci" under an ACI law or code, and "effective-modulus" otherwise.
    humidity : float, optional
        The relative humidity of the air, in %. The concrete must have an `fc`.
    loading_age : float, default 28
        The age at loading, in days. Under 28 days, the Ec, the ft and the stress limits of
        Eurocode 2 are taken at this age.
    age : float, default 18250
        The age at which the results are wanted, in days. The default is 50 years.
    curing : float, default 7
        The age at which drying starts, in days.
    cement : {"S", "N", "R"}, default "N"
        The class of the cement in Eurocode 2: slow, normal or rapid.
    notional_size : float, optional
        The size h0, in mm. By default each section has its own, 2·Ac/u.
    finishes_age : float, optional
        The age at which the finishes are built, in days. The deflection after finishes counts from
        just before that day. By default it counts from just after the first loading.
    live_age : float, optional
        The age at which the live load arrives, in days. By default it is that of the last change of
        the structure's `cases`, and it cannot be earlier.
    ages : list of float, optional
        More ages at which the printed tables and the JSON give results, in days.

    Examples
    --------
    >>> import crackspan as cs
    >>> section = cs.Section(300, 500, bottom=cs.Bars.of(4, 20, effective_cover=50))
    >>> concrete, years = cs.Concrete.from_code(30, "Eurocode 2"), cs.LongTerm(humidity=50)
    >>> result = cs.analyse(cs.Beam(cs.Span(6000, section, udl=20), concrete, long_term=years))
    >>> round(result.long_term.creep, 2), round(result.long_term.deflection(3000), 1)  # φ, and mm
    (2.37, 18.3)
    """

    creep: float | None = None
    shrinkage: float | None = None
    _: KW_ONLY
    sustained_live: float = 0.3
    method: str | None = None
    humidity: float | None = None
    loading_age: float = 28.0
    age: float = 18250.0
    curing: float = 7.0
    cement: str = "N"
    notional_size: float | None = None
    finishes_age: float | None = None
    live_age: float | None = None
    ages: Sequence[float] = ()

    def __post_init__(self) -> None:
        if self.method is not None:
            method = choose("method", self.method, (EFFECTIVE_MODULUS, MULTIPLIER))
            object.__setattr__(self, "method", method)
        object.__setattr__(self, "cement", choose("cement", self.cement, CEMENT_CLASSES))
        optional = ("creep", "shrinkage", "humidity", "notional_size", "finishes_age", "live_age")
        given = {key: getattr(self, key) for key in optional if getattr(self, key) is not None}
        require_finite(**given, sustained_live=self.sustained_live, curing=self.curing)
        require_positive(loading_age=self.loading_age, age=self.age)
        require_positive(notional_size=given.get("notional_size", 1))
        for key, most in (("sustained_live", 1), ("humidity", 100)):
            if not 0 <= (value := getattr(self, key) or 0) <= most:
                raise InputError(f"{key} must lie from 0 to {most}, not {value:g}")
        if min(self.creep or 0, self.curing) < 0:
            raise InputError("creep and curing must not be negative")
        if self.age <= max(self.loading_age, self.curing):
            raise InputError("age must be greater than loading_age and curing; all are in days")
        if "humidity" in given and given.keys() & {"creep", "shrinkage"}:
            raise InputError("give either creep and shrinkage, or the humidity that gives them")
        object.__setattr__(self, "ages", as_tuple(self.ages))
        if len(self.ages) > MAX_AGES:
            raise InputError(f"ages takes at most {MAX_AGES} ages, not {len(self.ages):,}")
        for number, age in enumerate(self.ages, 1):
            self._require_loaded(f"ages[{number}]", age)
        for key in ("finishes_age", "live_age"):
            if key in given:
                self._require_in_life(key, given[key])

    def _require_loaded(self, name: str, age: float) -> None:
        require_finite(**{name: age})
        if age < self.loading_age:
            raise InputError(
                f"{name} is {age:g} days, which is before the loading_age of {self.loading_age:g}; "
                "a history starts when the structure first carries its dead load"
            )

    def _require_in_life(self, name: str, age: float) -> None:
        self._require_loaded(name, age)
        if age >= self.age:
            raise InputError(
                f"{name} is {age:g} days, and must be less than the final age of {self.age:g}"
            )

    def _require_every_age(self, method: str) -> None:
        if method != MULTIPLIER and (self.creep or self.shrinkage):
            raise InputError(
                "a load history needs the creep and the shrinkage at every age, and the given ones "
                "hold for one age; give the humidity and the concrete's fc in their place"
            )

    def require_fit(self, concrete: Concrete, gross_law: str | None, method: str) -> None:
        if method == MULTIPLIER:
            return
        if gross_law:
            raise InputError(
                f'the law {gross_law} takes ACI\'s multiplier; give method = "aci", or another law'
            )
        if self.creep is None and self.shrinkage is None and self.humidity is None:
            raise InputError('give creep and shrinkage, or humidity, or method = "aci"')
        if self.humidity is not None and concrete.fc is None:
            raise InputError("creep and shrinkage from the humidity need the concrete's fc")

    def unused(self, method: str, is_young: bool, has_history: bool = False) -> list[str]:
        """The keys that were changed from their defaults, and have no effect."""
        if method != MULTIPLIER and self.humidity is not None:
            return []
        used = {"method", "sustained_live", "finishes_age", "live_age", "ages"}
        used |= {*("loading_age", "cement") * is_young, *("loading_age", "age") * has_history}
        used |= {"loading_age", "age"} if method == MULTIPLIER else {"creep", "shrinkage"}
        changed = (f.name for f in fields(self) if getattr(self, f.name) != f.default)
        return [name for name in changed if name not in used]

    def ageing(
        self,
        section: Section | CompositeSection | Outline,
        concrete: Concrete,
        code: DesignCode | None = None,
        age: Values = None,
        since: Values = None,
    ) -> Ageing:
        """At `age`, under a load that arrived at the age `since`. By default those are its own.

        A batch may give one of creep and shrinkage, and leave the other to the humidity.
        """
        found: tuple[Values, Values] = 0.0, 0.0
        if self.humidity is not None and concrete.fc is not None:
            size = section.notional_size if self.notional_size is None else self.notional_size
            since = self.loading_age if since is None else since
            ages = since, self.curing, self.age if age is None else age
            found = (code or usual_code()).ageing.creep_and_shrinkage(
                concrete.fc, concrete.density, self.humidity, size, ages, self.cement
            )
        given = zip((self.creep, self.shrinkage), found, strict=True)
        values = (other if own is None else own for own, other in given)
        return Ageing(*(v if isinstance(v, np.ndarray) else float(v) for v in values))
