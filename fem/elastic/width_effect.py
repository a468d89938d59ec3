"""When plane stress is likely to be far from the solid: four things that it cannot see, each with its rough size.

The sizes come from solving beams both ways; docs/compare.md has the rule and how it fares on others.
"""

from collections.abc import Iterator
from typing import NamedTuple

from bondline import Case, Graded, Isotropic, Profile
from bondline.beam.case import ENDS, End
from bondline.beam.features import Feature, features
from bondline.notes import Note
from fem.beam.estimate import noise_level
from meshes.coverage import LEFT_OUT, NOT_ELASTIC

# A change of this size rounds to 5%.
_WORTH_SAYING = 0.045
# The plate's pull causes a peel of about this share of the peak shear.
_PEEL_PER_SHEAR = 0.6
# A plate that is this many times stiffer when it is held across its width has peaks that are 7% higher.
_MUCH_RESTRAINT = 1.25
# A flange works evenly from this many of its widths away from a support.
_FLANGE_REACH = 0.6
_CHECKED = {
    Feature.I_SECTION,
    Feature.DAMAGE,
    Feature.NARROW_PLATE,
    Feature.OFF_CENTRE_PLATE,
    Feature.LAMINATE,
    Feature.ANGLED_PLIES,
    Feature.PRESTRESS,
    Feature.POINT_LOADS,
    Feature.TEMPERATURE,
    Feature.ADHESIVE_TABLE,
    Feature.LOAD_AT_BONDING,
    *NOT_ELASTIC,
    *LEFT_OUT,
}
"""The beams on which the sizes were checked had these features, or the features do not reach the elastic bond."""


class Effect(NamedTuple):
    """What differs in the solid, by how much, and why."""

    what: str
    size: str
    cause: str


def _about(change: float) -> str:
    size = "more than 100%" if abs(change) > 1 else f"about {max(5, 5 * round(20 * abs(change)))}%"
    return f"{size} {'higher' if change > 0 else 'lower'}"


def unchecked(case: Case) -> list[str]:
    """Return the words for what this case has, and none of the beams had on which the sizes were checked."""
    return [feature.words for feature in features(case) if feature not in _CHECKED]


def _narrow_plate(case: Case) -> float:
    """The relative change in peel. Plane stress lends the plate the whole soffit, which really gives locally."""
    soffit = case.layers[0]
    solid = soffit.constants.damaged(case.beam.damage)
    stiffness = case.adhesive_constants.E1 / (solid.E1 * solid.E2) ** 0.5
    return -min(0.45 * stiffness**0.5 * (1 - case.plate.width / soffit.width), 0.4)


def _swelling(case: Case, end: End) -> tuple[float, float]:
    """The beam stops adhesive and plate from swelling across the width, so they swell the more in other directions.

    Gives the peel that this adds (MPa), and the relative change in the strain that drives the shear.
    """
    glue, ply, beam = case.adhesive_constants, case.plate.material.constants(), case.beam_section
    of_beam, of_glue, of_ply = (each.free_strain(case.exposure())[1] for each in (case.layers[0].constants, glue, ply))
    x = case.plate_length if end == "right" else 0.0
    moment = case.side * case.statics.moment(case.plate_start + x)
    driving = beam.lever * (moment / beam.bending_stiffness + case.beam_free.curvature)
    driving += case.beam_free.strain - case.plate_free.strain
    lengthening = ply.nu12 * ply.E2 / ply.E1 * (of_beam - of_ply)
    return glue.nu12 * glue.E1 * (of_glue - of_beam), float(lengthening / driving) if driving else 0.0


def _of_swelling_and_narrowness(case: Case, profile: Profile, body: str) -> Iterator[Effect]:
    end = profile.governing_end
    added, lengthening = _swelling(case, end)
    peel_of_pull = _PEEL_PER_SHEAR * profile.ends[end].peak_shear * (1 if end == "left" else -1)
    peak_peel = max((each.peak_peel for each in profile.ends.values()), key=abs)
    swollen, narrow = (added + lengthening * peel_of_pull) / peak_peel, _narrow_plate(case)
    change = swollen + narrow

    cause = f"{body} stops the bond from expanding sideways"
    if abs(narrow) > abs(swollen):
        cause = f"{body} gives locally under a narrow plate"
    if change < -1:
        yield Effect("the peak peel", "of the other sign", cause)
    elif abs(change) > _WORTH_SAYING:
        yield Effect("the peak peel", _about(change), cause)
    elif abs(swollen) > 2 * _WORTH_SAYING:  # the two seem to cancel, but neither is known well enough
        yield Effect("the peak peel", "up to 15% off", cause)
    if abs(lengthening) > 2 * _WORTH_SAYING:
        yield Effect("the peak shear", _about(lengthening / 2), f"{body} stops the plate from expanding sideways")


def _of_held_plies(case: Case, body: str) -> Iterator[Effect]:
    plate, exposure = case.plate, case.exposure()
    angled = not isinstance(plate.material, Isotropic | Graded) and any(angle % 90 for angle in plate.layup)
    if angled and (exposure.heating or exposure.moisture):
        cause = f"{body} holds the expanding plies that lie at an angle"
        yield Effect("both peaks", "from 10% to several times higher", cause)
    elif plate.laminate.restraint > _MUCH_RESTRAINT:
        size = _about(plate.laminate.restraint**0.3 - 1)
        yield Effect("both peaks", size, f"{body} holds the plate across its width")


def _of_wide_flange(case: Case, end: End) -> Iterator[Effect]:
    flange, web = case.layers[0].width, min(layer.width for layer in case.layers)
    to_support = case.plate.end_distances[ENDS.index(end)]
    if flange > 2 * web and case.statics.strips and to_support < _FLANGE_REACH * flange:
        direction = "lower" if case.plate.width > 0.8 * flange else "higher"
        yield Effect("both peaks", f"up to 15% {direction}", "the flange is not yet working evenly so near the support")


def _effects(case: Case, profile: Profile) -> Iterator[Effect]:
    body = "the block" if case.loads.pull else "the beam"
    yield from _of_swelling_and_narrowness(case, profile, body)
    yield from _of_held_plies(case, body)
    yield from _of_wide_flange(case, profile.governing_end)


def advice(profile: Profile) -> Note | None:
    """Return a note if one of FE's peaks is probably over 5% from that in 3D. It gives a size where one is known."""
    case = profile.case
    if not case or max(abs(peaks.peak_peel) for peaks in profile.ends.values()) <= noise_level(case):
        return None
    effects = list(_effects(case, profile))
    if not effects:
        return None
    unknown = unchecked(case)
    if unknown:
        effects = [effect._replace(size="to differ") for effect in effects]
    listed = "; and ".join(f"{what} {size}, as {cause}" for what, size, cause in effects)
    real = "joint" if case.loads.pull else "beam"
    text = f"In the real, three-dimensional {real} expect {listed}."
    if unknown:
        text += f" How much is not known for a case with {' and '.join(unknown[:2])}."
    if case.beam.notches:
        return Note("width-effect", f"{text} That is at the plate's ends; check them with --3d, without the notches.")
    return Note("width-effect", f"{text} Check with --3d.")
