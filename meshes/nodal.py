"""A mesh as other programs want it: linear or quadratic elements with their nodes, and a Gmsh file of it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from bondline import Case
from bondline.curve import Array

from .mesh import Indices, Mesh

_TURNED = {3: [0, 2, 1], 4: [0, 3, 2, 1], 6: [0, 2, 1, 5, 4, 3], 8: [0, 3, 2, 1, 7, 6, 5, 4]}
_MESHIO_NAMES = {2: "line", 4: "quad", 8: "quad8", 6: "triangle6"}


@dataclass(frozen=True, eq=False)
class NodalMesh:
    """Elements list their corners anticlockwise, then their mid-side nodes if they are quadratic."""

    points: Array
    elements: list[tuple[int, Indices]]
    """(region number, nodes of its quadrilaterals or of its triangles)."""
    boundaries: dict[str, Indices]
    """The nodes of each edge: start, end, then middle."""
    source: Mesh
    numbers: Indices
    """The node that each of the source's points has become."""

    @classmethod
    def of(cls, mesh: Mesh, quadratic: bool) -> Self:
        count = len(mesh.points)

        def codes(starts: Indices, ends: Indices) -> Indices:
            """Return one number for each edge, whichever way it runs."""
            return np.asarray(np.minimum(starts, ends) * count + np.maximum(starts, ends))

        distinct = mesh.cells != np.roll(mesh.cells, -1, axis=1)  # a triangle lists its apex twice
        groups = []
        for region in range(len(mesh.regions)):
            for corners, shaped in ((4, ~mesh.triangles), (3, mesh.triangles)):
                chosen = shaped & (mesh.cell_regions == region)
                if chosen.any():
                    groups.append((region, mesh.cells[chosen][distinct[chosen]].reshape(-1, corners)))
        edges = {name: mesh.edges(name) for name in mesh.boundaries}
        if not quadratic:
            return cls(mesh.points, groups, edges, mesh, np.arange(count))

        # Each edge gets a node at its middle. These follow the corners, in the order of the edges' codes.
        known = np.unique(np.concatenate([codes(cells, np.roll(cells, -1, axis=1)).ravel() for _, cells in groups]))
        middles = (mesh.points[known // count] + mesh.points[known % count]) / 2

        def with_middles(nodes: Indices, starts: Indices, ends: Indices) -> Indices:
            return np.column_stack([nodes, count + known.searchsorted(codes(starts, ends))])

        elements = [(region, with_middles(cells, cells, np.roll(cells, -1, axis=1))) for region, cells in groups]
        boundaries = {name: with_middles(ends, ends[:, 0], ends[:, 1]) for name, ends in edges.items()}
        return cls(np.concatenate([mesh.points, middles]), elements, boundaries, mesh, np.arange(count))

    def upright(self, case: Case) -> "NodalMesh":
        """With y up from the soffit, and the nodes numbered along the span, so that a sorted set keeps its path."""
        points = np.column_stack([self.points[:, 0], case.upright(self.points[:, 1])])
        order = np.lexsort(points.T[::-1])
        new = np.argsort(order)
        elements = [
            (n, new[nodes if case.side > 0 else nodes[:, _TURNED[nodes.shape[1]]]]) for n, nodes in self.elements
        ]
        boundaries = {name: new[edges] for name, edges in self.boundaries.items()}
        return NodalMesh(points[order], elements, boundaries, self.source, new[self.numbers])

    def write_msh(self, path: Path) -> None:
        """Gmsh's format 2.2, with a physical name for every region and boundary."""
        import meshio

        regions = self.source.regions
        names = {region.name: [tag, 2] for tag, region in enumerate(regions, 1)}
        names |= {name: [tag, 1] for tag, name in enumerate(self.boundaries, len(regions) + 1)}
        parts = [(_MESHIO_NAMES.get(nodes.shape[1], "line3"), nodes, name) for name, nodes in self.boundaries.items()]
        parts += [(_MESHIO_NAMES.get(nodes.shape[1], "triangle"), nodes, regions[n].name) for n, nodes in self.elements]
        tags = [np.full(len(nodes), names[name][0]) for _, nodes, name in parts]
        mesh = meshio.Mesh(
            np.column_stack([self.points, np.zeros(len(self.points))]),
            [(kind, nodes) for kind, nodes, _ in parts],
            cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
            field_data={name: np.array(entry) for name, entry in names.items()},
        )
        meshio.write(path, mesh, file_format="gmsh22", binary=False)
