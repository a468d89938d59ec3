"""Materials as a case gives them, and the elastic constants that they all reduce to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre
from pydantic import BeforeValidator, PlainValidator, model_validator

from bondline import limits
from bondline.curve import Array, spread
from bondline.errors import InputError
from bondline.reading import units
from bondline.reading.schema import Expansion, Modulus, Ratio, Table, Temperature, as_list, folded, measured

_AGREEMENT = 0.01
PLATES_DO_NOT_AGE = "is for the beam, a layer or the adhesive, not for the plate"
Creep = Annotated[float, measured(units.RATIO, lambda creep: 0 <= creep <= 100, "between 0 and 100")]
Shrinkage = Annotated[
    float, measured(units.RATIO, lambda strain: abs(strain) < 0.1, 'a strain below 0.1, such as 2e-4 or "200 µε"')
]


class Exposure(NamedTuple):
    """What has strained a material without stress since bonding."""

    heating: float = 0.0
    """The temperature change, °C."""
    moisture: float = 0.0
    """The moisture change, as a fraction."""
    ageing: float = 0.0
    """The share of the material's own `shrinkage` that has happened: 1, or 0 to leave it out."""


@dataclass(frozen=True)
class Constants:
    """A transversely isotropic solid, with direction 1 along the fibres. Moduli in MPa, expansion in 1/°C.

    The moduli are those in service: they are already divided by 1 + `creep`.
    """

    E1: float
    E2: float
    G12: float
    nu12: float
    nu23: float
    alpha1: float
    alpha2: float
    beta1: float = 0.0
    beta2: float = 0.0
    shrinkage: float = 0.0
    creep: float = 0.0

    @classmethod
    def isotropic(cls, E: float, G: float, alpha: float | None, beta: float | None = None) -> Self:
        nu = E / (2 * G) - 1
        return cls(E, E, G, nu, nu, alpha or 0.0, alpha or 0.0, beta or 0.0, beta or 0.0)

    def aged(self, shrinkage: float | None, creep: float | None) -> Self:
        """The material in service: it has shrunk, and every modulus is divided by 1 + creep."""
        if not shrinkage and not creep:
            return self
        ratio = 1 + (creep or 0.0)
        moduli = {"E1": self.E1 / ratio, "E2": self.E2 / ratio, "G12": self.G12 / ratio}
        return replace(self, **moduli, shrinkage=shrinkage or 0.0, creep=creep or 0.0)

    def free_strain(self, exposure: Exposure) -> tuple[float, float]:
        """α·ΔT + β·Δm − shrinkage, along the fibres and across them."""
        heating, moisture, ageing = exposure
        return (
            self.alpha1 * heating + self.beta1 * moisture - self.shrinkage * ageing,
            self.alpha2 * heating + self.beta2 * moisture - self.shrinkage * ageing,
        )

    @property
    def G23(self) -> float:
        return self.E2 / (2 * (1 + self.nu23))

    def damaged(self, damage: float) -> Self:
        """Every modulus times 1 − damage."""
        left = 1 - damage
        return replace(self, E1=self.E1 * left, E2=self.E2 * left, G12=self.G12 * left)


def _check_shear_modulus(E: float, G: float) -> None:
    if E > 3 * G * (1 + _AGREEMENT):
        raise InputError(f"must be at least E/3 = {E / 3:g}, or Poisson's ratio would be above 0.5", "G", G)


def _check_stable(ply: Constants) -> None:
    if not -1 < ply.nu23 < 1:
        raise InputError("must be between -1 and 1", "nu23", ply.nu23)
    bound = ((1 - ply.nu23) * ply.E1 / (2 * ply.E2)) ** 0.5
    if abs(ply.nu12) >= bound:
        raise InputError(f"no ply has this; with its E1, E2 and nu23, |nu12| is below {bound:.3g}", "nu12", ply.nu12)


class Isotropic(Table):
    """A material with any two of E, nu and G. Three must agree to 1%; E and G then govern.

    Attributes:
        E: Young's modulus (MPa).
        nu: Poisson's ratio.
        G: Shear modulus (MPa).
        alpha: Thermal expansion (1/°C).
        beta: The swelling strain for a moisture change of 1.
        shrinkage: The free contraction since bonding, as a strain. Not for a plate.
        creep: The creep coefficient since bonding. The moduli are divided by 1 + creep. Not for a plate.
    """

    E: Modulus | None = None
    nu: Annotated[float, measured(units.RATIO, lambda v: -1 < v <= 0.5, "above -1 and at most 0.5")] | None = None
    G: Modulus | None = None
    alpha: Expansion | None = None
    beta: Ratio | None = None
    shrinkage: Shrinkage | None = None
    creep: Creep | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        missing = [name for name in ("E", "nu", "G") if getattr(self, name) is None]
        if len(missing) > 1:
            raise InputError("is missing; give two of E, nu and G", missing[0])
        if self.E and self.G:
            _check_shear_modulus(self.E, self.G)
            if self.nu is not None and abs(self.E / (2 * (1 + self.nu)) / self.G - 1) > _AGREEMENT:
                implied = self.E / (2 * (1 + self.nu))
                raise InputError(f"E and nu give G = {implied:.6g}; agree to 1% or leave one out", "G", self.G)
        return self

    @property
    def has_expansion(self) -> bool:
        return self.alpha is not None

    def constants(self) -> Constants:
        ratio = 2 * (1 + (self.nu or 0.0))
        E = self.E or ratio * (self.G or 0.0)
        return Constants.isotropic(E, self.G or E / ratio, self.alpha, self.beta).aged(self.shrinkage, self.creep)


class Ply(Table):
    """A transversely isotropic ply, or an orthotropic beam with direction 1 along the span.

    Attributes:
        E1: Young's modulus along the fibres (MPa).
        E2: Young's modulus across the fibres (MPa).
        G12: Shear modulus (MPa).
        nu12: The major Poisson's ratio.
        nu23: Poisson's ratio in the plane across the fibres.
        alpha1: Thermal expansion along the fibres (1/°C).
        alpha2: Thermal expansion across the fibres (1/°C).
        beta1: The swelling strain along the fibres for a moisture change of 1.
        beta2: The same across the fibres.
        shrinkage: The free contraction since bonding, as a strain. Not for a plate.
        creep: The creep coefficient since bonding. The moduli are divided by 1 + creep. Not for a plate.
    """

    E1: Modulus
    E2: Modulus
    G12: Modulus
    nu12: Ratio
    nu23: Ratio = 0.4
    alpha1: Expansion | None = None
    alpha2: Expansion | None = None
    beta1: Ratio | None = None
    beta2: Ratio | None = None
    shrinkage: Shrinkage | None = None
    creep: Creep | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_stable(self.constants())
        return self

    @property
    def has_expansion(self) -> bool:
        return self.alpha1 is not None and self.alpha2 is not None

    def constants(self) -> Constants:
        swelling = (each or 0.0 for each in (self.alpha1, self.alpha2, self.beta1, self.beta2))
        return Constants(self.E1, self.E2, self.G12, self.nu12, self.nu23, *swelling).aged(self.shrinkage, self.creep)


def refuse_ageing(material: Table, key: str, reason: str) -> None:
    """Refuse `creep` and `shrinkage` on a material that cannot have them."""
    for name in ("creep", "shrinkage"):
        value = getattr(material, name, None)
        if value:
            raise InputError(reason, f"{key}.{name}", value)


class FibrePly(Table):
    """A ply from its fibre and matrix: Chergui et al. (2019), Eqs. 15-19, with Schapery's (1968) expansion.

    Attributes:
        fibre: The fibres' material.
        matrix: The resin's material.
        fibre_fraction: By volume, from 0 to 1.
        nu23: Poisson's ratio in the plane across the fibres.
        shrinkage: The free contraction since bonding, as a strain. Not for a plate.
        creep: The creep coefficient since bonding. The moduli are divided by 1 + creep. Not for a plate.
    """

    fibre: Isotropic
    matrix: Isotropic
    fibre_fraction: Annotated[float, measured(units.RATIO, lambda v: 0 <= v <= 1, "between 0 and 1")]
    nu23: Ratio = 0.4
    shrinkage: Shrinkage | None = None
    creep: Creep | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("fibre", "matrix"):
            refuse_ageing(getattr(self, key), key, f"belongs to the whole material, not to its {key}")
        _check_stable(self.constants())
        return self

    @property
    def has_expansion(self) -> bool:
        return self.fibre.has_expansion and self.matrix.has_expansion

    def constants(self) -> Constants:
        f, m = self.fibre.constants(), self.matrix.constants()
        Vf, Vm = self.fibre_fraction, 1 - self.fibre_fraction
        E1 = Vf * f.E1 + Vm * m.E1
        mismatch = f.nu12**2 * m.E1 / f.E1 + m.nu12**2 * f.E1 / m.E1 - 2 * f.nu12 * m.nu12
        E2 = 1 / (Vf / f.E1 + Vm / m.E1 - Vf * Vm * mismatch / E1)
        nu12 = Vf * f.nu12 + Vm * m.nu12

        def schapery(of_fibre: float, of_matrix: float) -> tuple[float, float]:
            along = (Vf * f.E1 * of_fibre + Vm * m.E1 * of_matrix) / E1
            return along, (1 + f.nu12) * Vf * of_fibre + (1 + m.nu12) * Vm * of_matrix - nu12 * along

        swelling = *schapery(f.alpha1, m.alpha1), *schapery(f.beta1, m.beta1)
        ply = Constants(E1, E2, 1 / (Vf / f.G12 + Vm / m.G12), nu12, self.nu23, *swelling)
        return ply.aged(self.shrinkage, self.creep)


_Column = BeforeValidator(lambda value: as_list(value, limits.TABLE_TEMPERATURES, "values"))


class TemperatureTable(Table):
    """An adhesive whose E and G are interpolated linearly over temperature.

    Attributes:
        temperature: Rising temperatures (°C).
        E: Young's modulus at each (MPa).
        G: Shear modulus at each (MPa).
        alpha: Thermal expansion (1/°C).
        beta: The swelling strain for a moisture change of 1.
        shrinkage: The free contraction since bonding, as a strain.
        creep: The creep coefficient since bonding. The moduli are divided by 1 + creep.
    """

    temperature: Annotated[tuple[Temperature, ...], _Column]
    E: Annotated[tuple[Modulus, ...], _Column]
    G: Annotated[tuple[Modulus, ...], _Column]
    alpha: Expansion | None = None
    beta: Ratio | None = None
    shrinkage: Shrinkage | None = None
    creep: Creep | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.temperature) < 2 or any(low >= high for low, high in pairwise(self.temperature)):
            raise InputError("must be two or more rising temperatures", "temperature", self.temperature)
        for name, column in (("E", self.E), ("G", self.G)):
            if len(column) != len(self.temperature):
                raise InputError(f"must have {len(self.temperature)} values, one per temperature", name, column)
        for E, G in zip(self.E, self.G, strict=True):
            _check_shear_modulus(E, G)
        return self

    @property
    def has_expansion(self) -> bool:
        return self.alpha is not None

    def constants_at(self, temperature: float) -> Constants:
        E, G = (float(np.interp(temperature, self.temperature, column)) for column in (self.E, self.G))
        return Constants.isotropic(E, G, self.alpha, self.beta).aged(self.shrinkage, self.creep)


class Graded(Table):
    """A plate whose properties change through its thickness by a power law.

    Attributes:
        inner: The material at the adhesive.
        outer: The material at the outer face.
        exponent: At the share s of the thickness, a property is inner + (outer − inner)·s^exponent.
        porosity: E is less by this share of the mean of the two moduli.
    """

    inner: Isotropic
    outer: Isotropic
    exponent: Annotated[float, measured(units.RATIO, lambda k: 0 <= k <= 1000, "between 0 and 1000")]
    porosity: Annotated[float, measured(units.RATIO, lambda p: 0 <= p < 1, "at least 0 and below 1")] = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("inner", "outer"):
            refuse_ageing(getattr(self, key), key, PLATES_DO_NOT_AGE)
        if self.at(np.array([0.0, 1.0]))[0].min() <= 0:
            moduli = self.inner.constants().E1, self.outer.constants().E1
            rule = f"must be below {2 * min(moduli) / sum(moduli):.4g}, where the softer face has no stiffness left"
            raise InputError(rule, "porosity", self.porosity)
        return self

    @property
    def has_expansion(self) -> bool:
        return self.inner.has_expansion and self.outer.has_expansion

    def at(self, share: Array) -> tuple[Array, Array, Array]:
        """E, nu and alpha at shares of the thickness."""
        inner, outer, mix = self.inner.constants(), self.outer.constants(), np.clip(share, 0, 1) ** self.exponent
        return (
            inner.E1 + (outer.E1 - inner.E1) * mix - self.porosity * (inner.E1 + outer.E1) / 2,
            inner.nu12 + (outer.nu12 - inner.nu12) * mix,
            inner.alpha1 + (outer.alpha1 - inner.alpha1) * mix,
        )

    def free_strain(self, share: Array, exposure: Exposure) -> Array:
        """The free strain at shares of the thickness."""
        inner, outer = (face.constants().free_strain(exposure)[0] for face in (self.inner, self.outer))
        return inner + (outer - inner) * np.clip(share, 0, 1) ** self.exponent

    def constants(self) -> Constants:
        """Those of the even plate that stretches and expands as this one does."""
        share, weights = through_grading()
        E, nu, alpha = self.at(share)
        beta = self.free_strain(share, Exposure(moisture=1.0))
        axial, poisson, thermal, wet = map(float, np.array([E, E * nu, E * alpha, E * beta]) @ weights)
        return Constants.isotropic(axial, axial / (2 + 2 * poisson / axial), thermal / axial, wet / axial)


@cache
def through_grading() -> tuple[Array, Array]:
    """Points and weights on [0, 1] that integrate any power of the share, as they crowd toward both faces."""
    half = np.concatenate([[0], np.geomspace(1e-9, 0.5, 16)])
    edges, (gauss, weights) = np.concatenate([half, 1 - half[-2::-1]]), legendre.leggauss(10)
    return spread(edges, (gauss + 1) / 2).ravel(), np.outer(np.diff(edges), weights / 2).ravel()


def _one_of(*kinds: type[Table]) -> PlainValidator:
    """The kind that has the most of the given keys."""

    def chosen(value: Any) -> Table:
        keys = {folded(key) for key in value} if isinstance(value, Mapping) else set()
        known: list[type[Table]] = [*kinds, Graded]
        kind = max(known, key=lambda kind: len(keys & {folded(name) for name in kind.model_fields}))
        if Graded not in kinds and (kind is Graded or isinstance(value, Graded)):
            raise InputError("only a plate may be graded; write a graded beam as layers")
        return value if isinstance(value, kinds) else kind.model_validate(value)

    return PlainValidator(chosen)


def _adhesive(value: Any) -> Isotropic | TemperatureTable:
    if isinstance(value, TemperatureTable):
        return value
    tabulated = isinstance(value, Mapping) and any(
        folded(key) == "temperature" or isinstance(item, list | tuple) for key, item in value.items()
    )
    return (TemperatureTable if tabulated else Isotropic).model_validate(value)


Solid = Annotated[Isotropic | Ply | FibrePly, _one_of(Isotropic, Ply, FibrePly)]
PlateMaterial = Annotated[Isotropic | Ply | FibrePly | Graded, _one_of(Isotropic, Ply, FibrePly, Graded)]
AdhesiveMaterial = Annotated[Isotropic | TemperatureTable, PlainValidator(_adhesive)]
