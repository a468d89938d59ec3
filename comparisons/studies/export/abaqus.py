"""A complete Abaqus input deck, which CalculiX runs too."""

from collections.abc import Iterable, Iterator

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.beam.loading import pressed, pressures
from fem.beam.materials import law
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
** Temperature and prestress are one eigenstrain per material: it is given as the
** expansion, and the step raises the temperature from 0 to 1. A held end face is
** moved as far as its own expansion takes it, so that it restrains none.
** A bar is a thin band whose axial stiffness includes the bar's; so does its S11.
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


def _section(case: Case, region: Region) -> Iterator[str]:
    material, name = law(case, region), region.name.upper()
    compliance = np.linalg.inv(material.moduli)
    E1, E2, G = 1 / np.diag(compliance)
    yield from (f"*MATERIAL, NAME={name}", "*ELASTIC, TYPE=ENGINEERING CONSTANTS")
    yield from (_line(E1, E2, E2, -compliance[0, 1] * E1, 0, 0, G, G), _line(G, 0))
    yield from (
        "*EXPANSION, TYPE=ORTHO",
        _line(*(case.loads.temperature_change, case.plate.prestress) @ material.eigenstrains),
    )
    yield from (f"*SOLID SECTION, ELSET={name}, MATERIAL={name}, ORIENTATION=SPAN", _line(region.width))


def _nodal_forces(case: Case, mesh: NodalMesh) -> Array:
    """Upward, and consistent with the elements wherever in one a load starts or ends."""
    forces = np.zeros(len(mesh.points))
    for pressure in pressures(case):
        edges = mesh.boundaries[pressure.face]
        s, weights = pressed(mesh.points[edges[:, 0], 0], mesh.points[edges[:, 1], 0], pressure, 2)
        shapes = [1 - s, s] if edges.shape[1] == 2 else [(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)]
        np.add.at(forces, edges.T, case.side * (np.array(shapes) * weights).sum(axis=2))
    return forces


def _supports(case: Case, mesh: NodalMesh) -> Iterator[str]:
    for direction, place in holds(case, mesh.source):
        axis = direction + 1
        if isinstance(place, int):
            yield _line(mesh.numbers[place] + 1, axis, axis)
        elif direction == Y and case.loads.temperature_change:
            nodes = np.unique(mesh.boundaries[place])
            rises = case.side * case.loads.temperature_change * free_rise(case, case.upright(mesh.points[nodes, 1]))
            yield from (_line(node + 1, axis, axis, rise) for node, rise in zip(nodes, rises, strict=True))
        else:
            yield f"{place.upper()}, {axis}, {axis}"


def _step(case: Case, mesh: NodalMesh) -> Iterator[str]:
    yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0", "*STEP", "*STATIC", "*TEMPERATURE", "NALL, 1")
    yield from ("*BOUNDARY", *_supports(case, mesh))
    if (forces := _nodal_forces(case, mesh)).any():
        yield "*CLOAD"
        yield from (_line(node + 1, 2, forces[node]) for node in np.flatnonzero(forces).tolist())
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
