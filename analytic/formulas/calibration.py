"""`calibrated`: the stresses of `high-order` near each plate end, plus a sum of terms that was fitted to FE.

Each term is linear in the loads, so loads of any kind and sign add up as they do in FE.
"""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from importlib import resources
from typing import NamedTuple

import numpy as np

from analytic.protocol import Model, Peaks
from bondline import Case, InputError, ISection, Profile
from bondline.arguments import explained
from bondline.curve import Array
from bondline.notes import Note
from bondline.profile import RIGHT_END_MARGIN, STRESSES

from . import high_order
from .fitted_range import outside
from .joint import Joint
from .models import CALIBRATED, CITATIONS
from .peaks import no_peaks

Terms = Mapping[str, float]
"""Coefficients by term, such as S*e*A*C: one load, at most one shape, and groups."""
STATIONS = np.linspace(0, 2, 41)
"""From the plate's end, in adhesive thicknesses."""
SHAPES = {"x": STATIONS, "e": np.exp(-5 * STATIONS), "r": 1 - np.exp(-5 * STATIONS)}
SHAPES["w"] = STATIONS * np.exp(-2.5 * STATIONS)
# Where the parts of a stress cancel, their errors do not. These are shares of the sum of the parts' sizes.
LEAST_SHARE = 0.3
"""A peak below this share gets no number."""
_SAFE_SHARE = 0.6
"""A peak below this share gets a note."""
_NEARLY = 0.9
"""A stress of this share of a peak is so near to it that the fit cannot tell which is larger."""
_SMALL_SHEAR = 5
"""If the adhesive's own stress is this many times the peak shear, its terms decide the shear's error."""
_LABEL = "Fitted to FE, so it is no independent check"
_AT_HALF_A_THICKNESS = 10


def groups(case: Case) -> dict[str, float]:
    """Return the dimensionless groups of geometry and stiffness. Most vanish as beam and plate become rigid."""
    section, t2, ta = case.beam.section, case.plate.thickness, case.adhesive.thickness
    glue, ply = case.adhesive_constants, case.plate.material.constants()
    return {
        "A": math.sqrt(glue.E1 * case.plate.width / (case.beam_constants.E1 * section.width)),
        "B": math.log(30 * glue.E1 / ply.E1),
        "C": math.log(t2 / ta),
        "D": math.log(section.depth / ta / 200),
        "E": math.sqrt(glue.E1 / ply.G12),
        "F": (glue.E1 * ta**3 / (ply.E1 * t2**3)) ** 0.25,
        "G": math.sqrt(glue.E1 / ply.E2),
        "H": math.sqrt(ta / section.flange_thickness) if isinstance(section, ISection) else 0.0,
        "L": math.sqrt(glue.E1 * ta / (ply.E1 * t2)),
        "N": glue.nu12 - 0.35,
        "Z": math.exp(-3 * case.plate_start / section.depth),
    }


def load_stresses(j: Joint) -> tuple[list[dict[str, Array]], Array]:
    """Return the loads as stresses at the stations of each end, seen as a left one, and the stresses further in."""
    case, section, heating = j.case, j.case.beam.section, j.case.loads.temperature_change
    solved = high_order.solve(j)
    glue = case.adhesive_constants
    near = STATIONS * j.ta
    further = np.geomspace(near[-1], j.length / 2, 16)
    x = np.concatenate([near, j.length - near, further, j.length - further, [at for at, _ in j.point_loads]])
    values, count = np.array([solved.shear(x), solved.peel(x)]), len(near)
    per_moment = j.y1 / j.EI1
    per_strain = math.sqrt(j.K * j.EA2 / j.b)
    web = section.web_thickness * section.depth / section.area if isinstance(section, ISection) else 1.0
    ends = []
    for k, sign in enumerate((1, -1)):
        shear, peel = values[:, k * count : (k + 1) * count] * [[sign], [1]]
        uniform = {
            "T": shear[_AT_HALF_A_THICKNESS],
            "P": peel[0],
            "S": glue.E1 * ((glue.alpha1 - case.beam_constants.alpha1) * heating - per_moment * j.moment(j.ends[k])),
            "V": per_strain * per_moment * sign * j.shear_force(j.ends[k]) * section.depth,
            "Q": per_strain * per_moment * j.q * section.depth**2 / web,
        }
        ends.append({"shear": shear, "peel": peel} | {name: np.full(count, value) for name, value in uniform.items()})
    return ends, values[:, 2 * count :]


@cache
def coefficients() -> dict[str, Terms]:
    """Return the fitted terms of the shear and of the peel."""
    return dict(json.loads(resources.files(__package__).joinpath("calibration.json").read_bytes()))


def _parts(stress: str, loads: Mapping[str, Array], factors: Mapping[str, float | Array]) -> Array:
    """Return two parts: that of `high-order`, and that of the adhesive's own stress, shear force and uniform load."""
    parts = np.zeros((2, len(STATIONS)))
    parts[0] = loads[stress]
    for term, coefficient in coefficients()[stress].items():
        load, *others = term.split("*")
        part = 1 if load in ("S", "V", "Q") else 0
        parts[part] += loads[load] * math.prod((factors[name] for name in others[::-1]), start=coefficient)
    return parts


def _plain_shear(j: Joint) -> Array:
    """Return the shear of the composite section, at each plate end."""
    compliance = (j.EI1 + j.EI2) * (1 / j.EA1 + 1 / j.EA2) / j.lever + j.lever
    return j.shear_force(j.ends) / (j.b * compliance)


def _mismatches(j: Joint) -> Array:
    """Return the beam's strain less the plate's at each plate end, from moment, prestress and temperature."""
    prestrain = j.case.plate.prestress / j.EA2
    return np.array([[j.y1 / j.EI1 * moment, prestrain, j.mismatch - prestrain] for moment in j.moment(j.ends)])


class _Linear(NamedTuple):
    """All that the peaks need and that adds up with the loads. The right end is seen as a left one."""

    parts: Array
    """The two `_parts` of each stress, of shape (end, stress, part, station)."""
    near: Array
    """The stresses of `high-order`, of shape (end, stress, station)."""
    further: Array
    """Those further along the plate, with a row for each stress."""
    plain_shear: Array
    own_stress: Array
    """The adhesive's own stress along the span, at each end."""
    mismatches: Array


def _linear(case: Case) -> _Linear:
    j = Joint.of(case)
    ends, further = load_stresses(j)
    factors = groups(case) | SHAPES
    return _Linear(
        parts=np.array([[_parts(stress, loads, factors) for stress in STRESSES] for loads in ends]),
        near=np.array([[loads[stress] for stress in STRESSES] for loads in ends]),
        further=further,
        plain_shear=_plain_shear(j),
        own_stress=np.array([loads["S"][0] for loads in ends]),
        mismatches=_mismatches(j),
    )


def _is_larger_further_in(case: Case, found: _Linear, peaks: Array) -> bool:
    """Return whether a stress beyond the stations may be above the peaks, which have a row for each end."""
    nearby = np.abs(found.near).max(axis=(0, 2))
    elsewhere = np.abs(found.further).max(axis=1)
    if ((elsewhere > 1.01 * nearby) & (elsewhere > 0.5 * np.abs(peaks).max(axis=0))).any():
        return True
    # Heat can cancel the peak at an end, and leave the plain shear of the composite section behind it.
    is_outdone = (np.abs(found.plain_shear) > _NEARLY * np.abs(peaks[:, 0])).any()
    return bool(case.loads.temperature_change and is_outdone)


def _notes(found: _Linear, curves: Array, peaks: Array, shares: Array) -> Iterator[Note]:
    """Yield what makes these peaks less accurate than most."""
    yield Note("fitted-to-fe", f"{_LABEL}.")
    if np.abs(found.own_stress).max() > _SMALL_SHEAR * np.abs(peaks[:, 0]).max():
        yield Note("small-shear", "The shear is small beside the adhesive's own stress, so it may be 10% off.")
    net, gross = np.abs(found.mismatches.sum(axis=1)), np.abs(found.mismatches).sum(axis=1)
    if (net < LEAST_SHARE * gross).all():
        yield Note(
            "loads-cancel", "The loads largely cancel each other at the plate ends, so the peaks may be 50% off."
        )
    for k, stress in enumerate(STRESSES):
        if shares[k] < _SAFE_SHARE:
            text = f"The adhesive's own stress cancels much of the {stress}, which is then less accurate."
            yield Note("own-stress-cancels", text)
        if (curves[:, k] / peaks[:, k, None]).min() < -_NEARLY:
            yield Note("either-sign", f"The {stress} is almost as large with the other sign.")


def _peaks(case: Case, found: _Linear) -> Peaks | str:
    """Return the peaks, or else why there are none."""
    curves = found.parts.sum(axis=2)
    best = np.abs(curves).argmax(axis=2)

    def at_peaks(values: Array) -> Array:
        return np.take_along_axis(values, best[..., None], 2)[..., 0]

    peaks = at_peaks(curves)
    gross = at_peaks(np.abs(found.parts).sum(axis=2))
    if not gross.all():
        return "the loads cause no strain at the plate ends"
    shares = (np.abs(peaks) / gross).min(axis=0)
    still_rising = (best == len(STATIONS) - 1).any(axis=0) & (shares < _SAFE_SHARE)
    if still_rising.any() or _is_larger_further_in(case, found, peaks):
        return "the loads cancel at the plate ends, and the peak lies further in"
    if shares.min() < LEAST_SHARE:
        return f"the adhesive's own stress all but cancels the {STRESSES[shares.argmin()]} from the loads"

    notes = _notes(found, curves, peaks, shares)
    left, right = peaks * [[1, 1], [-1, 1]]
    largest = np.where(np.abs(right) > RIGHT_END_MARGIN * np.abs(left), right, left).tolist()
    by_end = {"left": Peaks(*left.tolist()), "right": Peaks(*right.tolist())}
    return Peaks(largest[0], largest[1], tuple(notes), by_end)


def _worded(found: Peaks | str) -> Peaks:
    if isinstance(found, str):
        return no_peaks(f"{_LABEL}. No number here: {found}")
    return found


@explained
def calibrated(case: Case) -> Peaks:
    """The peaks of the model that is fitted to FE.

    Args:
        case: The case.

    Returns:
        The peaks of shear and peel (MPa). Outside the fitted range they are None, and a note says why.
    """
    return _worded(outside(case) or _peaks(case, _linear(case)))


def superposed(units: Sequence[Case]) -> Callable[[Case, Array], Peaks]:
    """Return `calibrated` for any case that is a sum of the `units`, as a function of the case and their weights."""

    @cache
    def stacks() -> list[Array]:
        """Solve the units when a case first needs them, since a unit of a case outside the range may have no answer."""
        return [np.stack(each, axis=-1) for each in zip(*map(_linear, units), strict=True)]

    def peaks(case: Case, weights: Array) -> Peaks:
        reason = outside(case)
        if reason:
            return _worded(reason)
        return _worded(_peaks(case, _Linear(*(each @ weights for each in stacks()))))

    return peaks


class Calibrated(Model):
    name, citation, has_profile = CALIBRATED, CITATIONS[CALIBRATED], False

    def solve(self, case: Case) -> Profile:
        raise InputError("the calibrated model has peaks only: call analytic.calibrated(case)")

    def peaks(self, case: Case) -> Peaks:
        return calibrated(case)
