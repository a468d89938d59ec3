"""Fields as VTK sees them."""

import numpy as np
import pytest
import pyvista
from support import cfrp
from vtkmodules.vtkFiltersTensor import vtkTensorPrincipalInvariants

import fem
from fem.solid.solver import SolidRefinement, solve_level
from meshes.fields import FieldMesh
from meshes.options import Resolution

ROUGH = SolidRefinement((2, 2, 2), Resolution(0.5, 6, 20, 3), 4, 8, 0)


@pytest.mark.parametrize("solid", [False, True])
def test_vtks_tensor_filter_finds_our_principal_stresses(solid, tmp_path):
    case = cfrp({"plate.width": 80})
    fields = (solve_level(case, ROUGH, 1) if solid else fem.solve(case, 0.01)).fields
    fields.write(tmp_path / "fields.vtu")
    major = fields.point_data["principal_stress"][:, 0]
    for grid in (fields.to_pyvista(), pyvista.read(tmp_path / "fields.vtu")):
        principal = vtkTensorPrincipalInvariants()
        principal.SetInputData(grid)
        name = grid.GetPointData().GetTensors().GetName()
        principal.GetPointDataArraySelection().AddArray(name)
        principal.Update()
        found = pyvista.wrap(principal.GetOutput())[f"{name} - Sigma 1"]
        assert found == pytest.approx(major if solid else np.maximum(major, 0), abs=1e-6)
    assert list(FieldMesh.read(tmp_path / "fields.vtu").point_data) == list(fields.point_data)
    if solid:
        assert grid["strain_tensor"][:, 3] == pytest.approx(grid["strain"][:, 2] / 2)
