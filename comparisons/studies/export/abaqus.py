"""A complete Abaqus input deck, which CalculiX runs too."""

from collections.abc import Iterable, Iterator

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.beam import materials
from fem.beam.loading import Load, loads_of
from fem.beam.recovery import PATHS
from fem.beam.supports import Y, free_rise, holds
from meshes.mesh import Region
from meshes.nodal import NodalMesh

_NOTES = """\
** Units: N, mm, MPa. x runs from the plate's left end, y upward from the soffit.
** Bondline's shear is {sign}S12 and its peel is S22. Read them on MID_ADHESIVE: on the
** other two paths, nodal stresses are averaged across materials unless you prevent it.
** Poisson's ratios across the width are zero. That changes nothing in plane stress,
** and keeps CalculiX, which expands these elements into bricks, in plane stress too.
** Heat, moisture, shrinkage and prestress are one free strain per material: it is given
** as the expansion, and the step raises the temperature from 0 to 1. A held end face is
** moved as far as its own expansion takes it, so that it restrains none.
** A bar is a thin band whose axial stiffness includes the bar's; so does its S11.
** A notch has two nodes at each point of its faces. Its tip is the set NOTCH_TIP_1, and so
** on from the left, for a contour integral.
** The thin rows and columns that grade the mesh into a plate end run through the whole
** beam. Abaqus will warn of their aspect ratios; they lie along the fields, and do no harm."""


def _line(*values: float) -> str:
    return ", ".join(f"{value + 0.0:.13g}" for value in values)


def _node_set(name: str, nodes: Iterable[int]) -> Iterator[str]:
    numbers = [node + 1 for node in nodes]
    yield f"*NSET, NSET={name.upper()}"
    yield from (_line(*numbers[start : start + 8]) for start in range(0, len(numbers), 8))


def _geometry(mesh: NodalMesh) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    yield from (_line(number, *point) for number, point in enumerate(mesh.points.tolist(), 1))
    first = 1
    for region, elements in mesh.elements:
        yield f"*ELEMENT, TYPE=CPS{elements.shape[1]}, ELSET={mesh.source.regions[region].name.upper()}"
        yield from (_line(number, *nodes) for number, nodes in enumerate((elements + 1).tolist(), first))
        first += len(elements)
    for name, edges in mesh.boundaries.items():
        yield from _node_set(name, np.unique(edges).tolist())
    for number, slit in enumerate(sorted(mesh.source.notches), 1):
        yield from _node_set(f"notch_tip_{number}", [mesh.numbers[mesh.source.nearest(*slit)]])


def _section(case: Case, region: Region) -> Iterator[str]:
    name, compliance = region.name.upper(), np.linalg.inv(materials.moduli(case, region))
    E1, E2, G = 1 / np.diag(compliance)
    yield from (f"*MATERIAL, NAME={name}", "*ELASTIC, TYPE=ENGINEERING CONSTANTS")
    yield from (_line(E1, E2, E2, -compliance[0, 1] * E1, 0, 0, G, G), _line(G, 0))
    yield "*EXPANSION, TYPE=ORTHO"
    yield _line(*materials.free_strain(case, region, 2, case.exposure(), case.plate.prestress))
    yield from (f"*SOLID SECTION, ELSET={name}, MATERIAL={name}, ORIENTATION=SPAN", _line(region.width))


def _nodal_forces(case: Case, mesh: NodalMesh) -> Array:
    """Along x and upward: shape (node, 2). They are consistent with the elements wherever a load starts or ends."""
    forces = np.zeros((len(mesh.points), 2))
    for pressure in (each for load in loads_of(case) if not load.at_bonding for each in load.pressures):
        edges, (s, weights) = mesh.boundaries[pressure.face], pressure.quadrature(mesh.source, 2)
        if edges.shape[1] == 2:
            shapes = [1 - s, s]
        else:
            shapes = [(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)]
        np.add.at(forces[:, pressure.direction(mesh.source)], edges.T, (np.array(shapes) * weights).sum(axis=2))
    return forces * [1, case.side]


def _supports(case: Case, mesh: NodalMesh) -> Iterator[str]:
    for direction, place in holds(case, mesh.source):
        axis = direction + 1
        if isinstance(place, int):
            yield _line(mesh.numbers[place] + 1, axis, axis)
            continue
        nodes = np.unique(mesh.boundaries[place])
        rises = case.side * free_rise(case, Load("all", exposure=case.exposure()), case.upright(mesh.points[nodes, 1]))
        if direction == Y and rises.any():
            yield from (_line(node + 1, axis, axis, rise) for node, rise in zip(nodes, rises, strict=True))
        else:
            yield f"{place.upper()}, {axis}, {axis}"


def _step(case: Case, mesh: NodalMesh) -> Iterator[str]:
    yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0", "*STEP", "*STATIC", "*TEMPERATURE", "NALL, 1")
    yield from ("*BOUNDARY", *_supports(case, mesh))
    forces = _nodal_forces(case, mesh)
    if forces.any():
        yield "*CLOAD"
        yield from (_line(node + 1, axis + 1, forces[node, axis]) for node, axis in np.argwhere(forces).tolist())
    yield from ("*NODE FILE", "U", "*EL FILE", "S")
    for path in PATHS:
        yield from (f"*NODE PRINT, NSET={path.upper()}", "U")
    yield "*END STEP"


def deck(case: Case, mesh: NodalMesh) -> str:
    """The title goes into a comment of printable ASCII, so that no title can become a keyword."""
    title = "".join(c if " " <= c <= "~" else "?" for c in " ".join(case.title.split()))[:100]
    part = "The case is symmetric, and this is its left half." if mesh.source.half else "This is the whole beam."
    lines = [
        *("*HEADING", "Plated beam from Bondline", f"** Title: {title}", f"** {part}"),
        _NOTES.format(sign="-" if case.side > 0 else "+"),
        *_geometry(mesh),
        *("*ORIENTATION, NAME=SPAN", "1, 0, 0, 0, 1, 0"),
        *(line for region in mesh.source.regions for line in _section(case, region)),
        *_step(case, mesh),
    ]
    return "\n".join(lines) + "\n"
