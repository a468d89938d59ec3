"""Which cracks a debond study solves."""

from collections.abc import Sequence

from bondline import Case, InputError
from bondline.notes import Note
from fem.fracture import check_crack
from meshes.options import Crack

_USUAL_LENGTHS = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)


def usual_lengths(case: Case) -> list[float]:
    """Return lengths that reach past a taper, a fillet and the gaps near a plate end, which shield a shorter crack."""
    sizes, half, ta = set(_USUAL_LENGTHS), case.plate_length / 2, case.adhesive.thickness
    taper = case.plate.taper
    if taper:
        sizes |= {share * taper.length for share in (0.5, 1, 1.5, 2)}
    past_fillet = [times * case.fillet_length for times in (2, 5, 10)]
    sizes |= {size for size in past_fillet if size > _USUAL_LENGTHS[-1]}
    past_gaps = [min(end, case.plate_length - start) + 2 * ta for start, end in case.gaps]
    sizes |= {size for size in past_gaps if size < max(sizes) + case.beam.section.depth}

    fitting = {float(f"{size:.6g}") for size in sizes if ta / 10 <= size < half} or {half / 2}
    if taper and max(fitting) < taper.length:
        fitting.add(half)
    return sorted(fitting)


def possible_cracks(
    case: Case, sizes: Sequence[float], ends: Sequence[str], chosen: bool
) -> tuple[list[Crack], list[Note]]:
    """Return the cracks that can be solved, and a note on each other. A `chosen` length must be possible at one end."""
    cracks, notes = [], []
    for size in sizes:
        refusals = {}
        for end in ends:
            crack = Crack(size, end == "right")
            try:
                check_crack(case, crack)
            except InputError as error:
                refusals[end] = error
            else:
                cracks.append(crack)
        if len(refusals) == len(ends) and (chosen or len(sizes) == 1):
            raise refusals[ends[0]]
        for end, refusal in refusals.items():
            why = refusal.problem.partition(";")[0]
            notes.append(Note("crack-left-out", f"The crack of {size:g} mm from the {end} end is left out: it {why}."))
    return cracks, notes
