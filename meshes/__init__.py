"""From a case to a Gmsh mesh of beam, adhesive and plate."""

from .generate import build
from .mesh import Mesh

__all__ = ["Mesh", "build"]
