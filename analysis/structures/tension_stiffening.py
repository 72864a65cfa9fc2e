"""A user's own law of tension stiffening, and the checks of what it gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.errors import (
    InputError,
    choose,
    flag,
    located,
    nearest,
    require_finite,
    require_positive,
    require_text,
)
from analysis.formula import Formula, names_in, plain_name, require_name
from analysis.lazy import remembered
from analysis.lockstep import SOME_VALUE, Varied
from analysis.solver.formula_law import NOISE, xi_of_inertia
from analysis.solver.formula_terms import formula_terms
from analysis.solver.laws import LOCAL, MEAN, OWN, PEAK, Law, law_name

MOMENTS = {"mean": MEAN, "peak": PEAK, "local": LOCAL}
SECTIONS = "transformed", "gross"
VARIABLES = "r", "Icr", "Iun"
# A law is tried at each of these r, with each of these Icr/Iun.
TRIED_R = np.array([1, 1.01, 1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 14, 20])
TRIED_RATIOS = np.array([0.03, 0.25, 0.8])
OTHER_SIZES = np.array([1e-3, 1e13])  # of Iun, which must not change its ξ


class _Faults(NamedTuple):
    """For each fault, the least r that shows it, or else 0."""

    no_number: Values
    negative: Values
    has_a_unit: Values
    falls: Values
    passes_one: Values


@dataclass(frozen=True, kw_only=True)
class TensionStiffening:
    """A law of tension stiffening of your own. Give it as the `law` of a `Beam` or a `Frame`.

    Its formula may use `r` (M over Mcr), `Icr`, `Iun` and its `constants`. It is written as those
    of a study are, and can run no other code. A law that gives no number or a negative ξ is
    refused. If ξ falls as r grows, or passes 1, the analysis warns.

    Parameters
    ----------
    xi : str, optional
        The formula of ξ, the share of the fully cracked flexibility that a section takes.
    Ie : str, optional
        In place of `xi`, the formula of the effective inertia. It must hold in any unit.
    moment : {"mean", "peak", "local"}, default "mean"
        Which M gives r: the mean over a cracked zone, the largest in it, or that at each point.
        With "peak", the law softens the uncracked parts beside the zone too.
    section : {"transformed", "gross"}, default "transformed"
        The section that gives Iun and Mcr. With "gross", the law is taken as the ACI laws are.
    cracking_share : float, default 1
        It multiplies Mcr.
    constants : dict, optional
        The value of each other name in the formula.
    one_inertia : bool, default False
        Whether a span has one uncracked inertia, as under the law "patel".

    Examples
    --------
    >>> import crackspan as cs
    >>> law = cs.TensionStiffening(xi="1 - beta / r^2", moment="local", constants={"beta": 0.5})
    >>> section = cs.Section(300, 500, bottom=cs.Bars.of(4, 20, effective_cover=50))
    >>> beam = cs.Beam(cs.Span(6000, section, udl=20), cs.Concrete(33_000, 2.9), law=law)
    >>> round(cs.analyse(beam).deflection(3000), 1)  # mm
    9.1
    """

    xi: str | None = None
    Ie: str | None = None
    moment: str = "mean"
    section: str = "transformed"
    cracking_share: float = 1.0
    constants: dict[str, float] = field(default_factory=dict, hash=False)
    one_inertia: bool = False

    def __post_init__(self) -> None:
        if (self.xi is None) == (self.Ie is None):
            raise InputError('give either xi or Ie, as in xi = "1 - 1 / r^2"')
        require_text(xi=self.xi, Ie=self.Ie)
        require_positive(cracking_share=self.cracking_share)
        if not isinstance(self.constants, Mapping):
            raise InputError('constants must be a dict, as in {"beta": 0.8}')
        for name, value in self.constants.items():
            with located("constants"):
                require_name(str(name))
                require_finite(**{name: value})
                if plain_name(name) in VARIABLES:
                    raise InputError(f"the analysis gives {name}; choose another name")
        vars(self).update(
            moment=choose("moment", self.moment, MOMENTS),
            section=choose("section", self.section, SECTIONS),
            constants=dict(self.constants),
            one_inertia=flag("one_inertia", self.one_inertia),
        )
        with located(self._key):
            faults = _faults(self._formula, self.Ie is not None, tuple(self.constants.items()))
            vars(self)["_faults"] = faults
            _require_sound(faults, self.Ie is not None)

    def __str__(self) -> str:
        """Its name in results and in messages."""
        numbers, share = dict(self.constants), self.cracking_share
        if not (isinstance(share, int | float) and share == 1):
            numbers["cracking_share"] = share
        details = [f"{name} = {_shown(value)}" for name, value in numbers.items()]
        details += [f"{self.moment} moment", *["gross section"] * (self.section == "gross")]
        details += ["one inertia"] * self.one_inertia
        return f"{self._key} = {self._formula.text} ({', '.join(details)})"

    @property
    def _key(self) -> str:
        return "xi" if self.Ie is None else "Ie"

    @property
    def _formula(self) -> Formula:
        return _parsed(getattr(self, self._key), tuple(self.constants))

    @property
    def _terms(self) -> Array:
        kind = self.Ie is not None, self.moment == "peak"
        return _terms(self._formula, tuple(self.constants), *kind)

    @property
    def _law(self) -> Law:
        is_gross, share = self.section == "gross", 1.0 * self.cracking_share
        return Law(OWN, MOMENTS[self.moment], 1.0, self.one_inertia, is_gross, share)

    def _xi(self, r: float, inertia_ratio: float) -> float:
        """At one point of a single structure."""
        given = {"r": r, "Icr": inertia_ratio, "Iun": 1.0, **self.constants}
        found = self._formula({name: np.array([own]) for name, own in given.items()}, (1,)).item()
        return found if self.Ie is None else xi_of_inertia(found, inertia_ratio)

    def _warnings(self) -> Iterator[str]:
        faults: _Faults = vars(self)["_faults"]
        if faults.falls:
            yield (
                f"the law's ξ falls as r grows, by r = {faults.falls:g}; so more load makes a "
                "section stiffer, and the structure can have more than one solution"
            )
        if faults.passes_one:
            yield (
                f"the law's ξ passes 1, by r = {faults.passes_one:g}; so a section can be more "
                "flexible than a fully cracked one"
            )
        if not 0.2 <= self.cracking_share <= 2:
            yield f"cracking_share is {self.cracking_share:g}, and real laws have about 0.5 to 1"


def _shown(value: Values) -> str:
    return SOME_VALUE if isinstance(value, np.ndarray) else f"{value:g}"


def as_law(given: Any) -> "str | TensionStiffening":
    """From the name of a built-in law, a user's own, or the keys of that."""
    if isinstance(given, Mapping):
        keys = TensionStiffening.__dataclass_fields__
        return TensionStiffening(**{choose("key", k, keys): value for k, value in given.items()})
    return given if isinstance(given, TensionStiffening) else law_name(given)


@lru_cache(256)
def _parsed(text: str, constants: tuple[str, ...]) -> Formula:
    names = [*VARIABLES, *map(plain_name, constants)]
    for name in (name for name in names_in(text) if name not in names):
        raise InputError(
            f"{name!r} is not known; {nearest(name, names)}. Or give it a value, as in constants "
            f"= {{ {name} = 0.5 }}"
        )
    formula = Formula(text, [*VARIABLES, *constants])
    if formula.paths or "'" in text or '"' in text:
        raise InputError("a law can use r, Icr, Iun and its constants, but no result and no word")
    for name in (name for name in constants if name not in formula.names):
        raise InputError(f"it does not use the constant {name}; use that, or remove it")
    return formula


_terms = lru_cache(256)(formula_terms)


@remembered(256)
def _faults(formula: Formula, gives_inertia: bool, constants: tuple[Any, ...]) -> _Faults:
    """A constant may be `Varied`. An array here is r × sections × rows."""
    known = {name: np.asarray(getattr(value, "values", value), float) for name, value in constants}
    rows = max([1, *map(np.size, known.values())])

    def xi(r: Array, ratios: Values, Iun: Values = 1.0) -> Values:
        ratios, shape = ratios[:, None], (len(r), len(ratios), rows)
        given = {"r": r[:, None, None], "Icr": ratios * Iun, "Iun": Iun}
        found: Values = formula(known | given, shape)
        with np.errstate(all="ignore"):
            return xi_of_inertia(found / Iun, ratios) if gives_inertia else found

    def least_r(shows: Values, r: Array = TRIED_R) -> Values:
        shows = shows.any(axis=1)
        found = np.where(shows.any(axis=0), r[shows.argmax(axis=0)], 0.0)
        return Varied(found) if Varied in (type(value) for _, value in constants) else found.item()

    has_inertia = gives_inertia or not formula.names.isdisjoint(VARIABLES[1:])
    found, has_a_unit = xi(TRIED_R, TRIED_RATIOS if has_inertia else TRIED_RATIOS[:1]), 0
    if has_inertia:
        some = slice(4, None, 7)
        resized = xi(TRIED_R[some], TRIED_RATIOS[[1, 1]], OTHER_SIZES[:, None])
        is_same = np.isclose(resized, found[some, 1:2], NOISE, NOISE, equal_nan=True)
        has_a_unit = least_r(~is_same, TRIED_R[some])
    return _Faults(
        least_r(~np.isfinite(found)),
        least_r(found < -NOISE),
        has_a_unit,
        least_r(found[1:] < found[:-1] - NOISE, TRIED_R[1:]),
        least_r(found > 1 + NOISE),
    )


def _require_sound(faults: _Faults, gives_inertia: bool) -> None:
    if faults.has_a_unit:
        fix = "Ie must double when both do" if gives_inertia else "use only their ratio, Icr / Iun"
        raise InputError(f"it depends on the unit of Icr and Iun; {fix}")
    if faults.no_number:
        raise InputError(
            f"it gives no number at r = {faults.no_number:g}; look for a division by zero, and for "
            "a root or a logarithm of a negative number"
        )
    if faults.negative:
        fix = "Ie must lie between 0 and Iun" if gives_inertia else "ξ must be 0 or more"
        raise InputError(
            f"it gives a negative ξ at r = {faults.negative:g}; {fix} for each r from 1 to "
            f"{TRIED_R[-1]:g}, so correct it, or limit it with min or max"
        )
