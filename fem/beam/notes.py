"""What a user should know about the FE model of this case."""

from collections.abc import Iterator

import numpy as np

from bondline import Case, Profile
from bondline.beam.advice import case_warnings


def _assumptions(case: Case) -> Iterator[str]:
    plate, beam = case.plate, case.beam
    if plate.taper and plate.prestress:
        yield (
            "The tapered plate is taken to be stretched evenly, by the prestress over its full section, as if the "
            "taper were cut after stressing."
        )
    near = [
        distance
        for support, distance in zip(beam.ends, plate.end_distances, strict=True)
        if support == "pinned" and distance - case.fillet_length < beam.section.depth / 2
    ]
    if near and case.statics.strips and not beam.bearings:
        yield (
            f"The plate ends {min(near):g} mm from a support, within half the depth. FE holds the beam's end face "
            "there; on a bearing the peaks can be a third higher. Give beam.bearings if the beam sits on them."
        )


def _plane_plate(case: Case) -> Iterator[str]:
    stack = case.plate.laminate
    excess = stack.layered_bending_stiffness / stack.bending_stiffness - 1
    if abs(excess) > 0.05:
        yield f"The FE plate's bending stiffness is {excess:+.0%} from laminate theory's, which affects the peel."
    if stack.coupled and any(case.exposure()[:2]):
        yield (
            "An unsymmetric stack curls as it warms or swells. Plane stress has that along the span but not "
            "across the width; check the peel with --3d."
        )


def gap_notes(case: Case, profile: Profile) -> Iterator[str]:
    """Where the plate over a gap would touch the beam or buckle. The model lets it do neither."""
    for start, end in case.gaps:
        name = f"the gap from {start + case.plate_start:g} to {end + case.plate_start:g} mm"
        left, middle, right = case.side * profile.deflection([start, (start + end) / 2, end])
        force, euler = profile.plate_force((start + end) / 2), case.plate_section.bending_stiffness / (end - start) ** 2
        # Tension pulls the plate straight, along the chord of the bent beam.
        if middle - (left + right) / 2 > case.adhesive.thickness and force > np.pi**2 * euler:
            yield f"Over {name} the beam bends so far that the taut plate would touch it. FE has no contact there."
        if -force > 4 * np.pi**2 * euler:
            yield f"Over {name} the plate is in compression and would buckle. FE keeps it straight."


def model_notes(case: Case, dimension: int = 2) -> tuple[str, ...]:
    """The case's own warnings, then what the model assumes of it."""
    return *case_warnings(case), *_assumptions(case), *(_plane_plate(case) if dimension == 2 else ())
