"""Fields on a mesh of linear quadrilaterals, and their VTU file."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from bondline import InputError
from bondline.curve import Array

from .mesh import Indices

if TYPE_CHECKING:
    import pyvista

FORMAT = 1
_POINT_DATA = ("displacement", "stress", "strain", "principal_stress", "singular")
_CELL_DATA = ("region", "element")
_REGION = "region:"


@dataclass(frozen=True, eq=False)
class FieldMesh:
    """x runs from the plate's left end and y up from the soffit. Stress and strain are (xx, yy, xy)."""

    points: Array
    cells: Indices
    point_data: dict[str, NDArray[Any]]
    cell_data: dict[str, NDArray[Any]]
    regions: tuple[str, ...]
    """The name of each number in the `region` array."""
    right_end_governs: bool

    def cells_in(self, *prefixes: str) -> NDArray[np.bool_]:
        """Which cells lie in a region whose name starts with one of these."""
        return np.asarray(np.array([name.startswith(prefixes) for name in self.regions])[self.cell_data["region"]])

    def outlines(self, of: str) -> Indices:
        """Pairs of points that draw the outline of every "element", or of every "region"."""
        edges = np.sort(np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
        owner = np.repeat(self.cell_data[of], 4)
        order = np.lexsort((edges[:, 0], edges[:, 1], owner))
        twin = np.append(~np.diff(np.column_stack([owner, edges])[order], axis=0).any(axis=1), False)
        return np.asarray(edges[order[~(twin | np.roll(twin, 1))]])

    def _field_data(self) -> dict[str, float]:
        numbers = {_REGION + name: number for number, name in enumerate(self.regions)}
        return {"bondline_format": FORMAT, "right_end_governs": int(self.right_end_governs), **numbers}

    def _in_space(self) -> Array:
        return np.column_stack([self.points, np.zeros(len(self.points))])

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        import pyvista

        grid = pyvista.UnstructuredGrid({pyvista.CellType.QUAD: self.cells}, self._in_space())
        grid.point_data.update(self.point_data)
        grid.cell_data.update(self.cell_data)
        grid.field_data.update({name: np.array([value]) for name, value in self._field_data().items()})
        return grid

    def write(self, path: Path) -> None:
        """Write a VTU file. meshio leaves field data out, so that is added to its text."""
        import meshio

        cell_data = {name: [values.astype(np.int32)] for name, values in self.cell_data.items()}
        mesh = meshio.Mesh(self._in_space(), [("quad", self.cells.astype(np.int32))], self.point_data, cell_data)
        meshio.vtu.write(path, mesh)
        arrays = "".join(
            f'<DataArray type="Float64" Name="{name}" NumberOfTuples="1" format="ascii">{value}</DataArray>\n'
            for name, value in self._field_data().items()
        )
        opening = b"<UnstructuredGrid>"
        path.write_bytes(
            path.read_bytes().replace(opening, opening + f"\n<FieldData>\n{arrays}</FieldData>".encode(), 1)
        )

    @classmethod
    def read(cls, path: Path) -> Self:
        import meshio

        try:
            mesh = meshio.vtu.read(path)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", source=str(path)) from None
        except (Exception, SystemExit):  # meshio lets out whatever its parsers raise
            raise InputError("is not a readable VTU file", source=str(path)) from None
        stored = {name: float(values[0]) for name, values in (mesh.field_data or {}).items() if np.size(values) == 1}
        if stored.get("bondline_format", FORMAT) != FORMAT:
            raise InputError(f"is of a later format than {FORMAT}; upgrade Bondline", source=str(path))
        try:
            return cls(
                mesh.points[:, :2],
                mesh.cells_dict["quad"].astype(np.intp),
                {name: mesh.point_data[name] for name in _POINT_DATA},
                {name: mesh.cell_data[name][0] for name in _CELL_DATA},
                tuple(name.removeprefix(_REGION) for name in sorted(stored, key=stored.__getitem__) if _REGION in name),
                bool(stored["right_end_governs"]),
            )
        except KeyError as missing:
            raise InputError(f"was not written by Bondline: it lacks {missing}", source=str(path)) from None
