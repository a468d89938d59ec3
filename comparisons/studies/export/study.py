"""Choosing the mesh and the writer for an export."""

import os
from dataclasses import replace
from pathlib import Path

import fem
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from bondline.beam.idle import failure_only
from bondline.notes import Note, gathered
from comparisons.files import atomic, sealed
from fem.beam.ladder import mesh_for
from fem.beam.materials import creeping
from fem.beam.notes import model_notes
from fem.elastic.solver import fixed_mesh
from meshes.coverage import GEOMETRY, LEFT_OUT, MESH, NOT_ELASTIC, STRAINS
from meshes.nodal import NodalMesh
from meshes.options import Resolution

from .abaqus import deck

DECK = Coverage(
    "the deck",
    covers=(GEOMETRY | STRAINS) - {Feature.GRADED_PLATE, Feature.TEMPERATURE_PROFILE, Feature.LOAD_AT_BONDING},
    unaffected_by=NOT_ELASTIC,
    ignores={
        **LEFT_OUT,
        Feature.LOAD_AT_BONDING: "The bond is the same without it, but not the beam, nor K of a notch.",
    },
    advice={
        Feature.GRADED_PLATE: "each of its elements has one material",
        Feature.TEMPERATURE_PROFILE: "each of its materials has one free strain",
    },
)
# With 8-node elements, this holds mid-adhesive stresses to about half a percent.
_GRADED = Resolution(corner=0.05, growth=1.2, outer_growth=2.2, remote=0.2, longest=0.025)


def _check_deck(case: Case) -> tuple[Note, ...]:
    """Refuse what a deck cannot hold, and return the notes on what it leaves out."""
    if case.statics_at_bonding.strips and creeping(case):
        raise InputError("has no deck if the beam creeps, since a deck has one step", "loads.before_bonding")
    return DECK.check(case)


@explained
def export(
    case: Case, path: str | os.PathLike[str], *, element: str | None = None, size: float | str | None = None
) -> tuple[Note, ...]:
    """Write an Abaqus deck (.inp), a Gmsh mesh (.msh) or the solved fields (.vtu).

    A deck or mesh has Q8 or Q4 elements, graded into the plate ends unless a `size` asks for a conventional mesh.

    Args:
        case: The beam.
        path: The file to write. Its ending chooses the format. A file that Bondline did not write is never replaced.
        element: "Q8", which is the default, or "Q4".
        size: The element size at the plate ends (mm).

    Returns:
        The warnings about the case and the file.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in (".inp", ".msh", ".vtu"):
        raise InputError("must end in .inp, .msh or .vtu", "--to", str(path))
    sealed.check(path)
    unused = [failure_only(case)]
    if suffix == ".vtu":
        solution = fem.solve(case, element=element, size=size)
        sealed.write(path, atomic.produced(solution.fields.write, suffix))
        return gathered(solution.warnings, unused)
    left_out = _check_deck(case) if suffix == ".inp" else MESH.check(case)
    chosen, length = fixed_mesh(case, element, size)
    if chosen.name not in ("Q4", "Q8"):
        raise InputError(f"a {suffix} file takes Q4 (CPS4) or Q8 (CPS8)", "element", element)
    # Through a fixed end, the shear along the span counts for more beside the peaks.
    graded = _GRADED if len(case.plate_ends) == 2 else replace(_GRADED, longest=0.008)
    resolution = graded if size is None else Resolution.conventional(case, length)
    mesh = NodalMesh.of(mesh_for(case, resolution, chosen), quadratic=chosen.order == 2).upright(case)
    if not case.beam.bearings:  # nothing acts on the soffit
        del mesh.boundaries["soffit"]
    sealed.write(path, deck(case, mesh).encode() if suffix == ".inp" else atomic.produced(mesh.write_msh, suffix))
    return gathered(model_notes(case), left_out, unused)
