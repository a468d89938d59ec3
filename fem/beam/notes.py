"""What a user should know about the FE model of this case."""

from collections.abc import Iterator

from bondline import Case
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
    if stack.coupled and case.loads.temperature_change:
        yield (
            "An unsymmetric stack curls as its temperature changes. Plane stress has that along the span but not "
            "across the width; check the peel with --3d."
        )


def model_notes(case: Case, dimension: int = 2) -> tuple[str, ...]:
    """The case's own warnings, then what the model assumes of it."""
    return *case_warnings(case), *_assumptions(case), *(_plane_plate(case) if dimension == 2 else ())
