"""The meshes of a study: one element at falling sizes, or one mesh at rising orders."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from bondline import Case, InputError
from bondline.errors import pick
from bondline.reading.lists import several
from fem.beam.ladder import mesh_for
from fem.core import elements
from fem.elastic.solver import checked_size, fixed_mesh
from meshes import Mesh
from meshes.options import Resolution

_FEWEST, _MOST, _HIGHEST_ORDER = 3, 10, 10


@dataclass(frozen=True, eq=False)
class Member:
    """`size` is that at the plate ends (mm), or None for the graded mesh. `spacing` is the h of the analysis."""

    element: elements.Element
    size: float | None
    mesh: Mesh
    spacing: float


@dataclass(frozen=True)
class Family:
    """A study's options; None is the default."""

    by: str | None = None
    element: str | None = None
    size: float | str | None = None
    levels: int | None = None
    sizes: Iterable[float | str] | None = None
    orders: Iterable[int] | None = None

    @property
    def kind(self) -> str:
        return pick(self.by or ("size" if self.orders is None else "order"), ("size", "order"), "family")

    def _refuse(self, beside: str, *names: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"does not go with {beside}", f"--{name}")

    def _by_size(self, case: Case) -> list[Member]:
        self._refuse("a study by size", "orders")
        element, first = fixed_mesh(case, self.element, case.adhesive.thickness / 2 if self.size is None else self.size)
        if self.sizes is None:
            sizes = [first / 2**level for level in range(_counted(self.levels, 4 if element.order < 3 else 3))]
        else:
            self._refuse("--sizes", "size", "levels")
            sizes = sorted((checked_size(case, size) for size in several(self.sizes, "sizes")), reverse=True)
            _counted(len(sizes), 0)
        # The finest goes first, so that one past the limit is refused at once.
        meshes = [mesh_for(case, Resolution.conventional(case, size), element) for size in reversed(sizes)][::-1]
        for (coarse, one), (fine, other) in pairwise(zip(sizes, meshes, strict=True)):
            if len(other.cells) < 1.1 * len(one.cells):
                raise InputError(f"{coarse:g} and {fine:g} mm give nearly the same mesh; space them wider", "--sizes")
        # At or below half the adhesive, the whole mesh is refined alike, and its count gives the truer size.
        alike = sizes[0] <= case.adhesive.thickness / 2
        return [
            Member(element, h, mesh, len(mesh.cells) ** -0.5 if alike else h)
            for h, mesh in zip(sizes, meshes, strict=True)
        ]

    def _by_order(self, case: Case) -> list[Member]:
        self._refuse("a study by order", "element", "sizes")
        if self.orders is None:
            count = _counted(self.levels, 4)
            orders = list(range(2, 2 * count + 1, 2) if count <= _HIGHEST_ORDER / 2 else range(1, count + 1))
        else:
            self._refuse("--orders", "levels")
            orders = sorted(set(self.orders))
            _counted(len(orders), 0)
        if not all(order in range(1, _HIGHEST_ORDER + 1) for order in orders):
            raise InputError(f"must be whole numbers from 1 to {_HIGHEST_ORDER}", "--orders", orders)
        size = None if self.size is None else checked_size(case, self.size)
        resolution = Resolution() if size is None else Resolution.conventional(case, size)
        mesh = mesh_for(case, resolution, elements.of_order(int(orders[-1])))
        # A polynomial of order p resolves 1/p² of an element at its corners.
        return [Member(elements.of_order(int(order)), size, mesh, order**-2.0) for order in orders]

    def members(self, case: Case) -> list[Member]:
        """From the coarsest to the finest."""
        return self._by_size(case) if self.kind == "size" else self._by_order(case)


def _counted(levels: int | None, default: int) -> int:
    if levels is not None and not _FEWEST <= levels <= _MOST:
        raise InputError(f"a study needs {_FEWEST} to {_MOST} different levels, not {levels}")
    return levels or default
