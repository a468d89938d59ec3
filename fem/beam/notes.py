"""What a user should know about the FE model of this case."""

from collections.abc import Iterator

import numpy as np

from bondline import Case, Profile
from bondline.beam.advice import case_warnings
from bondline.notes import Note, gathered

# A plate whose bending stiffness differs from laminate theory's by more than this share has a visibly different peel.
_STIFFNESS_WORTH_SAYING = 0.05


def _assumptions(case: Case) -> Iterator[Note]:
    plate, beam = case.plate, case.beam
    if plate.taper and plate.prestress:
        text = (
            "The tapered plate is taken to be stretched evenly, by the prestress over its full section, as if the "
            "taper were cut after stressing."
        )
        yield Note("prestressed-taper", text, "plate.taper")
    near = [
        distance
        for support, distance in zip(beam.ends, plate.end_distances, strict=True)
        if support == "pinned" and distance - case.fillet_length < beam.section.depth / 2
    ]
    if near and case.statics.strips and not beam.bearings:
        text = (
            f"The plate ends {min(near):g} mm from a support, within half the depth. FE holds the beam's end face "
            "there; on a bearing the peaks can be a third higher. Give beam.bearings if the beam sits on them."
        )
        yield Note("plate-near-support", text, "plate.end_distance")


def _plane_plate(case: Case) -> Iterator[Note]:
    stack = case.plate.laminate
    excess = stack.layered_bending_stiffness / stack.bending_stiffness - 1
    if abs(excess) > _STIFFNESS_WORTH_SAYING:
        text = f"The FE plate's bending stiffness is {excess:+.0%} from laminate theory's, which affects the peel."
        yield Note("laminate-stiffness", text, "plate.layup")
    exposure = case.exposure()
    if stack.coupled and (exposure.heating or exposure.moisture):
        text = (
            "An unsymmetric stack curls as it warms or swells. Plane stress has that along the span but not "
            "across the width; check the peel with --3d."
        )
        yield Note("laminate-curls", text, "plate.layup")


def gap_notes(case: Case, profile: Profile) -> Iterator[Note]:
    """Yield a note where the plate over a gap would touch the beam or buckle. The model lets it do neither."""
    for start, end in case.gaps:
        name = f"the gap from {start + case.plate_start:g} to {end + case.plate_start:g} mm"
        centre = (start + end) / 2
        left, middle, right = case.side * profile.deflection([start, centre, end])
        force = profile.plate_force(centre)
        euler_load = np.pi**2 * case.plate_section.bending_stiffness / (end - start) ** 2
        # Tension pulls the plate straight, along the chord of the bent beam.
        if middle - (left + right) / 2 > case.adhesive.thickness and force > euler_load:
            text = f"Over {name} the beam bends so far that the taut plate would touch it. FE has no contact there."
            yield Note("plate-touches", text, "adhesive.gaps")
        # The adhesive clamps the plate at both edges of the gap.
        if -force > 4 * euler_load:
            text = f"Over {name} the plate is in compression and would buckle. FE keeps it straight."
            yield Note("plate-buckles", text, "adhesive.gaps")


def model_notes(case: Case, dimension: int = 2) -> tuple[Note, ...]:
    """Return the case's own warnings, and then what the model assumes of it."""
    if case.is_control:
        return case_warnings(case)
    if dimension == 3:
        return gathered(case_warnings(case), _assumptions(case))
    return gathered(case_warnings(case), _assumptions(case), _plane_plate(case))
