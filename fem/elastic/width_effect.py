"""When plane stress is likely to be far from the solid: four things that it cannot see, each with its rough size.

The sizes come from solving beams both ways; docs/three-d.md has the rule and how it fares on others.
"""

from collections.abc import Iterator

from bondline import Case, Graded, Isotropic, Profile
from bondline.beam.case import End
from fem.beam.estimate import noise_level

_WORTH_SAYING = 0.045


def _about(change: float) -> str:
    size = "more than 100%" if abs(change) > 1 else f"about {max(5, 5 * round(20 * abs(change)))}%"
    return f"{size} {'higher' if change > 0 else 'lower'}"


def _narrow_plate(case: Case) -> float:
    """The relative change in peel. Plane stress lends the plate the whole soffit, which really gives locally."""
    soffit = case.layers[0]
    solid = soffit.constants.damaged(case.beam.damage)
    stiffness = case.adhesive_constants.E1 / (solid.E1 * solid.E2) ** 0.5
    return -min(0.45 * stiffness**0.5 * (1 - case.plate.width / soffit.width), 0.4)


def _heated(case: Case, end: End) -> tuple[float, float]:
    """The beam stops adhesive and plate from expanding across the width, so they swell the more in other directions.

    Gives the peel that this adds (MPa), and the relative change in the strain that drives the shear.
    """
    heating, across = case.loads.temperature_change, case.layers[0].constants.alpha2
    glue, ply, beam, plate = (
        case.adhesive_constants,
        case.plate.material.constants(),
        case.beam_section,
        case.plate_section,
    )
    moment = case.side * case.statics.moment(case.plate_start + case.plate_length * (end == "right"))
    driving = beam.lever * (moment / beam.bending_stiffness + beam.curl * heating)
    driving += (beam.expansion - plate.expansion) * heating + case.plate.prestress / plate.axial_stiffness
    swelling = ply.nu12 * ply.E2 / ply.E1 * (across - ply.alpha2) * heating
    return glue.nu12 * glue.E1 * (glue.alpha1 - across) * heating, float(swelling / driving) if driving else 0.0


def _reasons(case: Case, profile: Profile) -> Iterator[str]:
    end, plate, narrow = profile.governing_end, case.plate, _narrow_plate(case)
    (added, swelling), peaks = _heated(case, end), profile.ends[end]
    pull = 0.6 * peaks.peak_shear * (1 if end == "left" else -1)  # about the peel that the plate's pull causes
    heat = (added + swelling * pull) / max((each.peak_peel for each in profile.ends.values()), key=abs)
    change = heat + narrow
    if abs(change) > _WORTH_SAYING or abs(heat) > 2 * _WORTH_SAYING:
        size = (
            "of the other sign" if change < -1 else _about(change) if abs(change) > _WORTH_SAYING else "up to 15% off"
        )
        cause = (
            "gives locally under a narrow plate"
            if abs(narrow) > abs(heat)
            else "stops the bond from expanding sideways"
        )
        yield f"the peak peel {size}, as the beam {cause}"
    if abs(swelling) > 2 * _WORTH_SAYING:
        yield f"the peak shear {_about(swelling / 2)}, as the beam stops the plate from expanding sideways"
    angled = not isinstance(plate.material, Isotropic | Graded) and any(angle % 90 for angle in plate.layup)
    if angled and case.loads.temperature_change:
        yield "both peaks from 10% to several times higher, as the beam holds the heated plies that lie at an angle"
    elif plate.laminate.restraint > 1.25:
        yield f"both peaks {_about(plate.laminate.restraint**0.3 - 1)}, as the beam holds the plate across its width"
    flange, web = case.layers[0].width, min(layer.width for layer in case.layers)
    if flange > 2 * web and case.statics.strips and plate.end_distances[end == "right"] < 0.6 * flange:
        side = "lower" if plate.width > 0.8 * flange else "higher"
        yield f"both peaks up to 15% {side}, as the flange is not yet working evenly so near the support"


def advice(profile: Profile) -> str | None:
    """A warning with the direction and the rough size, if one of FE's peaks is probably over 5% from that in 3D."""
    case = profile.case
    if not case or max(abs(peaks.peak_peel) for peaks in profile.ends.values()) <= noise_level(case):
        return None
    reasons = list(_reasons(case, profile))
    return f"In the real, three-dimensional beam expect {'; and '.join(reasons)}. Check with --3d." if reasons else None
