"""Fields on a mesh of linear quadrilaterals or hexahedra, and their VTU file."""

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
_UNITS = {"points": "mm", "displacement": "mm", "stress": "MPa", "principal_stress": "MPa"}
_TENSOR = ("xx", "yy", "xy", "zz", "yz", "xz")
_COMPONENTS = {"stress": _TENSOR, "strain": _TENSOR, "principal_stress": ("major", "minor")}
# VTK takes any six columns for a symmetric tensor in this order, which is not that of "stress" and "strain".
_VTK_ORDER = ("xx", "yy", "zz", "xy", "yz", "xz")
_TENSORS = {"stress": "stress_tensor", "strain": "strain_tensor"}


@dataclass(frozen=True, eq=False)
class FieldMesh:
    """x runs from the plate's left end and y up from the soffit; in a solid, z from the centre line.

    Stress and strain are (xx, yy, xy), and in a solid also (zz, yz, xz), with engineering shear strains. A file
    or a grid also has them as "stress_tensor" and "strain_tensor", in the form that VTK's tensor filters need.
    """

    points: Array
    cells: Indices
    point_data: dict[str, NDArray[Any]]
    cell_data: dict[str, NDArray[Any]]
    regions: tuple[str, ...]
    """The name of each number in the `region` array."""
    right_end_governs: bool

    @property
    def is_solid(self) -> bool:
        return bool(self.points.shape[1] == 3)

    def cells_in(self, *prefixes: str) -> NDArray[np.bool_]:
        """Which cells lie in a region whose name starts with one of these."""
        return np.asarray(np.array([name.startswith(prefixes) for name in self.regions])[self.cell_data["region"]])

    def outlines(self, of: str) -> Indices:
        """Pairs of points that draw the outline of every "element", or of every "region", of a side view."""
        edges = np.sort(np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
        owner = np.repeat(self.cell_data[of], 4)
        order = np.lexsort((edges[:, 0], edges[:, 1], owner))
        twin = np.append(~np.diff(np.column_stack([owner, edges])[order], axis=0).any(axis=1), False)
        return np.asarray(edges[order[~(twin | np.roll(twin, 1))]])

    def _field_data(self) -> dict[str, float]:
        numbers = {_REGION + name: number for number, name in enumerate(self.regions)}
        units = {f"{name} in {unit}": 1 for name, unit in _UNITS.items()}  # meshio could not read them as text
        return {"bondline_format": FORMAT, "right_end_governs": int(self.right_end_governs), **units, **numbers}

    def _in_space(self) -> Array:
        return np.pad(self.points, ((0, 0), (0, 3 - self.points.shape[1])))

    def _tensors(self) -> dict[str, Array]:
        """Plane stress gives no strain tensor, as its strain across the width is not solved."""
        stress, strain = self.point_data["stress"], self.point_data["strain"]
        order = [_TENSOR.index(part) for part in _VTK_ORDER]
        tensors = {_TENSORS["stress"]: np.pad(stress, ((0, 0), (0, 6 - stress.shape[1])))[:, order]}
        if self.is_solid:
            tensors[_TENSORS["strain"]] = strain[:, order] * [1, 1, 1, 0.5, 0.5, 0.5]
        return tensors

    def _component_names(self) -> dict[str, tuple[str, ...]]:
        names = {name: parts[: self.point_data[name].shape[1]] for name, parts in _COMPONENTS.items()}
        return names | dict.fromkeys(self._tensors(), _VTK_ORDER)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        import pyvista

        kind = pyvista.CellType.HEXAHEDRON if self.is_solid else pyvista.CellType.QUAD
        grid = pyvista.UnstructuredGrid({kind: self.cells}, self._in_space())
        grid.point_data.update(self.point_data | self._tensors())
        grid.cell_data.update(self.cell_data)
        grid.field_data.update({name: np.array([value]) for name, value in self._field_data().items()})
        grid.set_active_vectors("displacement")
        grid.GetPointData().SetActiveTensors(_TENSORS["stress"])
        for name, parts in self._component_names().items():
            for number, part in enumerate(parts):
                grid.GetPointData().GetArray(name).SetComponentName(number, part)
        return grid

    def write(self, path: Path) -> None:
        """Write a VTU file. Field data, component names and the active arrays are added to meshio's text."""
        import meshio

        cell_data = {
            name: [each.astype(np.int32) if name in _CELL_DATA else each] for name, each in self.cell_data.items()
        }
        point_data = self.point_data | self._tensors()
        kind = "hexahedron" if self.is_solid else "quad"
        mesh = meshio.Mesh(self._in_space(), [(kind, self.cells.astype(np.int32))], point_data, cell_data)
        meshio.vtu.write(path, mesh)
        arrays = "".join(
            f'<DataArray type="Float64" Name="{name}" NumberOfTuples="1" format="ascii">{value}</DataArray>\n'
            for name, value in self._field_data().items()
        )
        edits = {"<UnstructuredGrid>": f"\n<FieldData>\n{arrays}</FieldData>"}
        edits["<PointData"] = f' Vectors="displacement" Tensors="{_TENSORS["stress"]}"'
        for name, parts in self._component_names().items():
            edits[f' Name="{name}"'] = "".join(f' ComponentName{k}="{part}"' for k, part in enumerate(parts))
        text = path.read_bytes()
        for place, addition in edits.items():
            text = text.replace(place.encode(), (place + addition).encode(), 1)
        path.write_bytes(text)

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
        solid, derived = "hexahedron" in mesh.cells_dict, _TENSORS.values()
        try:
            return cls(
                mesh.points if solid else mesh.points[:, :2],
                mesh.cells_dict["hexahedron" if solid else "quad"].astype(np.intp),
                {name: mesh.point_data[name] for name in (*_POINT_DATA, *mesh.point_data) if name not in derived},
                {name: mesh.cell_data[name][0] for name in (*_CELL_DATA, *mesh.cell_data)},
                tuple(name.removeprefix(_REGION) for name in sorted(stored, key=stored.__getitem__) if _REGION in name),
                bool(stored["right_end_governs"]),
            )
        except KeyError as missing:
            raise InputError(f"was not written by Bondline: it lacks {missing}", source=str(path)) from None
