"""What a beam and a frame share: their materials, their law, their code and their long term."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from analysis.arrays import Values, greatest, in_any_row, where
from analysis.codes.checks import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.codes.design_code import MATURE, DesignCode, YoungRules
from analysis.codes.registry import CODES, code_of, design_code_name, usual_code
from analysis.errors import InputError, flag, located, require_kind, require_positive
from analysis.lazy import cached_property
from analysis.sections.composite import CompositeSection
from analysis.sections.kinds import WITH_CONCRETE, AnySection, kind_of
from analysis.sections.materials import (
    Concrete,
    Material,
    Steel,
    require_stiffer_steel,
)
from analysis.sections.reinforced import Section
from analysis.solver.laws import DEFAULT_LAW, LAWS, Law
from analysis.structures.girders import require_girders, require_webs
from analysis.structures.history import (
    Change,
    LoadCase,
    Timeline,
    checked_cases,
    timeline_of,
    with_casting,
)
from analysis.structures.limits import Limits
from analysis.structures.loads import Load
from analysis.structures.long_term import LongTerm
from analysis.structures.member import HasSections
from analysis.structures.project import checked_project
from analysis.structures.tension_stiffening import TensionStiffening, as_law
from analysis.units import UNITS, Units, units_named


class ImpliedLaw(str):
    """The name of a law that the user did not choose, so that a design code may replace it."""


USUAL_LAW = ImpliedLaw(DEFAULT_LAW)
AnyLaw = str | TensionStiffening


def solver_law(law: AnyLaw) -> Law:
    return LAWS[law] if isinstance(law, str) else law._law


def require_composite_law(law: AnyLaw) -> None:
    if solver_law(law).gross:
        raise InputError(
            f"the law {law} is for reinforced concrete, and has no meaning for a composite "
            f'section; choose another, as in tension_stiffening = "{DEFAULT_LAW}"'
        )


def sections_of(members: Sequence[HasSections]) -> list[AnySection]:
    """Each one once. They are told apart by identity, since they may hold arrays."""
    return [*{id(section): section for each in members for section in each.sections}.values()]


class Structure:
    concrete: Concrete
    steel: Steel
    law: AnyLaw
    unit_weight: float
    long_term: LongTerm | None
    limits: Limits | None
    code: str | None
    units: str
    cases: Mapping[str, LoadCase]
    shear_deformation: bool
    propped: bool
    project: Mapping[str, str]
    _slipping_span: Values = None  # the length of a simple span whose slab slips

    @property
    def members(self) -> Sequence[HasSections]:
        """A beam's spans; or a frame's beams, floor by floor, and then its columns."""
        raise NotImplementedError

    @cached_property
    def _sections(self) -> list[AnySection]:
        return sections_of(self.members)

    @property
    def beam_count(self) -> int:
        """How many of the `members` are not columns."""
        return len(self.members)

    @property
    def has_live_load(self) -> bool:
        raise NotImplementedError

    def member_name(self, index: int) -> str:
        raise NotImplementedError

    @property
    def _loads(self) -> Iterable[Load]:
        """All but the uniform ones."""
        raise NotImplementedError

    @property
    def _precambers(self) -> Sequence[Values]:
        """Of each of the `members` that is not a column."""
        raise NotImplementedError

    def _set_options(
        self,
        concrete: Concrete,
        steel: Steel,
        law: AnyLaw,
        unit_weight: float,
        long_term: LongTerm | None,
        limits: Limits | None,
        code: str | None,
        units: str,
        cases: Mapping[str, LoadCase] | None,
        shear_deformation: bool,
        propped: bool,
        project: Mapping[str, str] | None,
    ) -> None:
        """Check and store them. The `members` must be there already."""
        require_stiffer_steel(concrete, steel)
        if not concrete.Ec and self.has_any(WITH_CONCRETE):
            raise InputError("the key 'concrete' is missing; only a structure of steel needs none")
        if unit_weight:
            require_positive(unit_weight=unit_weight)
        if code is not None:
            with located("code"):
                code = design_code_name(code)
        if not isinstance(law, ImpliedLaw):
            law = as_law(law)
        elif code:
            law = ImpliedLaw(CODES[code].law)
        vars(self).update(
            concrete=concrete,
            steel=steel,
            law=law,
            unit_weight=unit_weight,
            long_term=long_term,
            limits=limits,
            code=code,
            units=units_named(units).name,
            cases={},
            shear_deformation=flag("shear_deformation", shear_deformation),
            propped=flag("propped", propped),
            project={},
        )
        if project:
            with located("project"):
                vars(self).update(project=checked_project(project))
        if self._law.gross and self.has_any(CompositeSection):
            require_composite_law(law)
        if limits is not None:
            require_kind(Limits, limits=limits)
        if long_term is not None:
            require_kind(LongTerm, long_term=long_term)
            with located("long_term"):
                gross_law = str(law) if self._law.gross else None
                long_term.require_fit(concrete, gross_law, self.long_term_method)
                if self.long_term_method == MULTIPLIER:
                    self._require_concrete_beams()
        if cases:
            with located("cases"):
                vars(self).update(cases=checked_cases(cases, long_term))
        if long_term is not None:
            with located("long_term"):
                if self._has_history:
                    long_term._require_every_age(self.long_term_method)
        if shear_deformation:
            require_webs(self._sections)
        if not propped:
            require_girders(self._sections, self.cases)

    def _require_concrete_beams(self) -> None:
        for section in sections_of(self.members[: self.beam_count]):
            if not isinstance(section, Section):
                raise InputError(
                    'ACI\'s multiplier (method = "aci") is for beams of reinforced concrete, and '
                    f"has no meaning for a {kind_of(section)} section; give method = "
                    f'"{EFFECTIVE_MODULUS}", with creep and shrinkage'
                )

    @property
    def _case_names(self) -> Collection[str]:
        """Those that a load may give."""
        has_girder = not self.propped or self.has_any(CompositeSection)
        return with_casting(self.cases) if has_girder else self.cases

    @property
    def _law(self) -> Law:
        return solver_law(self.law)

    @property
    def _units(self) -> Units:
        return UNITS[self.units]

    @property
    def _code(self) -> DesignCode:
        """Its own code, or else its concrete's. With neither, its long-term method chooses."""
        name = self.code or self.concrete.code
        return code_of(name) if name else usual_code(self.long_term_method)

    def has_any(self, kinds: type | tuple[type, ...]) -> bool:
        """Whether any of its sections is of these kinds."""
        return any(isinstance(section, kinds) for section in self._sections)

    @property
    def _materials(self) -> list[Material]:
        """Of each layer of bars and each plate."""
        parts = (own for each in self._sections for _, own in each._reinforcement)
        return [own._material(self.steel) for own in parts]

    @cached_property
    def _has_frp(self) -> bool:
        has_own = any(each._has_own_materials for each in self._sections)
        return has_own and any(own.is_frp for own in self._materials)

    @property
    def long_term_method(self) -> str:
        """The one that is given, or else that of an ACI law or of the structure's code."""
        if self.long_term and self.long_term.method:
            return self.long_term.method
        if self._law.gross:
            return MULTIPLIER
        return CODES[self.code].method if self.code else EFFECTIVE_MODULUS

    @cached_property
    def _timeline(self) -> Timeline:
        if not self.long_term:
            return Timeline((Change(0, MATURE, self.concrete, ()),))
        return timeline_of(self.long_term, self.cases, self.concrete)

    @property
    def _is_staged(self) -> bool:
        """Whether its load changes on more than one day."""
        return len(self._timeline.changes) > 1

    @property
    def _has_history(self) -> bool:
        """Whether it asks for a state at any age but the first and the final one."""
        term = self.long_term
        return bool(term and (self._is_staged or term.ages or term.finishes_age is not None))

    @property
    def loaded_concrete(self) -> Concrete:
        """With the Ec and ft of the short-term results: those at the age of the last loading."""
        return self._timeline.changes[-1].concrete

    @property
    def _young(self) -> YoungRules | None:
        """Those of its code, or else of its concrete's, if it is loaded under 28 days."""
        term, concrete = self.long_term, self.concrete
        if not (term and concrete.fc is not None and in_any_row(term.loading_age < MATURE)):
            return None
        rules = (code_of(name).young for name in (self.code, concrete.code) if name)
        return next(filter(None, rules), None)

    @property
    def is_loaded_young(self) -> bool:
        """Whether a code gives it a lower strength at the age of loading."""
        return self._young is not None

    def strength(self, age: Values) -> Values:
        """The concrete's, at an age. Without fc it is estimated."""
        strength, term = self.concrete.likely_strength, self.long_term
        if age is MATURE or not (term and (rules := self._young)):
            return strength
        return where(
            age < MATURE, greatest(rules.strength(strength, age, term.cement), 1.0), strength
        )
