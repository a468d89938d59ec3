"""A user's function as a model. It gives the plate's left half; the right half is the mirrored case's left.

A pull test has no mirror image, so there the function gives the whole bonded length.
"""

import sys
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from analytic.formulas import response, shear_lag
from analytic.formulas.joint import Joint
from analytic.formulas.peaks import no_peaks, search
from analytic.formulas.scope import formula_notes, refuse_undeclared
from analytic.protocol import Model, OutsideRange, Peaks
from bondline import Case, Profile
from bondline.curve import Array, Curve, spread, unit_nodes
from bondline.notes import Note, gathered

from . import calling, transport
from .blind_spots import blind_spots
from .fingerprints import fingerprint

_POINTS = 17
_RESOLVED = 1e-7
_HALVINGS, _MOST_PIECES = 24, 400
_FLIP = np.array([[-1.0], [1.0]])
"""Mirroring reverses the shear, and keeps the peel."""


def _first_breaks(case: Case) -> Array:
    """Of what the function gives: pieces that grow from the plate's end, and meet under the loads."""
    half, ta = case.plate_length / 2, case.adhesive.thickness
    steps = ta / 4 * 2.0 ** np.arange(np.log2(3 * half / ta))
    loads = [load.at - case.plate_start for load in case.loads.all_points]
    inner = np.unique([x for x in (*steps, *loads) if 1e-9 * half < x < half * (1 - 1e-9)])
    breaks = np.concatenate([[0], inner[np.diff(inner, prepend=0) > 1e-9 * half], [half]])
    return np.concatenate([breaks, case.plate_length - breaks[-2::-1]]) if case.loads.pull else breaks


def _nodes(breaks: Array) -> Array:
    """Each piece's last and first node lie just inside it, so that a jump between pieces stays one."""
    x = spread(breaks, np.clip(unit_nodes(_POINTS), 1e-10, 1 - 1e-10))
    x[0, 0] = breaks[0]
    return x


@dataclass(frozen=True, eq=False)
class UserFunction:
    """A user's function under a name, with what is needed to cite it, to recognise it and to send it to a worker."""

    function: Callable[..., Any]
    name: str
    source: str = ""
    """FILE:FUNCTION, if it was loaded from a file."""
    texts: tuple[bytes, ...] = field(default=(), repr=False)
    """That file, and those beside it that it imported."""
    is_users = True

    @property
    def citation(self) -> str:
        return f"Your own model ({calling.definition(self.function)})."

    @property
    def identity(self) -> Hashable:
        """The same if one function is given twice."""
        return self.source or (id(self.function), self.name)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.function, self.texts)

    def __reduce__(self) -> tuple[Any, ...]:
        recipe = (type(self), self.function, self.name, self.source, self.texts)
        return transport.restored, (transport.by_value(recipe),)

    def printing_aside(self) -> AbstractContextManager[object]:
        """What a command's model prints goes to standard error, since it must not end up in the command's JSON."""
        return redirect_stdout(sys.stderr) if self.source else nullcontext()


@dataclass(frozen=True, eq=False)
class UserModel(UserFunction, Model):  # type: ignore[override]
    """`function(case, x) -> (shear, peel)` under a name."""

    def _values(self, case: Case, x: Array, notes: list[Note]) -> Array:
        with self.printing_aside():
            return calling.stresses(self.function, case, x.ravel(), notes).reshape(2, *x.shape)

    def _half(self, case: Case, notes: list[Note]) -> tuple[Array, Array]:
        """Breaks, and both stresses at each piece's nodes. Pieces are halved until polynomials hold the function."""
        breaks = _first_breaks(case)
        for halvings in range(_HALVINGS + 1):
            values = self._values(case, _nodes(breaks), notes)
            tails = np.array([np.abs(Curve.through(breaks, v).coefficients[:, -2:]).max(axis=1) for v in values])
            rough = (tails > _RESOLVED * np.abs(values).max(axis=(1, 2))[:, None]).any(axis=0)
            if not rough.any() or halvings == _HALVINGS or len(breaks) > _MOST_PIECES:
                break
            breaks = np.sort(np.concatenate([breaks, (breaks[:-1] + breaks[1:])[rough] / 2]))
        # A polynomial would overshoot where the function jumps or is noise; the piece gets a straight line.
        wild = (tails > 1e-4 * np.abs(values).max(axis=(1, 2))[:, None]).any(axis=0)
        values[:, wild] = values[:, wild, :1] + (values[:, wild, -1:] - values[:, wild, :1]) * unit_nodes(_POINTS)
        if np.diff(breaks)[wild].sum() > 1e-3 * breaks[-1]:
            text = (
                f"{calling.definition(self.function)}: the stresses are noise from {breaks[:-1][wild][0]:.4g} mm off"
                " a plate end. Large terms may cancel: write cosh and sinh as decaying exponentials."
            )
            notes.append(Note("formula-noise", text))
        return breaks, values

    def _blind_spots(self, case: Case) -> list[Note]:
        return blind_spots(case, lambda other, x: self._values(other, x, []), calling.innermost(self.function))

    def solve(self, case: Case) -> Profile:
        refuse_undeclared(case)
        notes: list[Note] = []
        near, left = self._half(case, notes)
        notes += self._blind_spots(case)
        if case.loads.pull:
            shear, peel = (Curve.through(near, each) for each in left)
            return shear_lag.completed(case, shear, peel, gathered(notes, formula_notes(case)))
        far, right = (near, left) if case.is_symmetric else self._half(case.mirrored(), notes)
        breaks = np.concatenate([near, case.plate_length - far[-2::-1]])
        values = np.concatenate([left, _FLIP[..., None] * right[:, ::-1, ::-1]], axis=1)
        shear, peel = (Curve.through(breaks, each) for each in values)
        # b·∫τ from the nearer plate end, as the formula itself is written.
        joint, summed = Joint.of(case), shear.integral()
        forces = summed(spread(breaks, unit_nodes(_POINTS)))
        if joint.free_ends[1]:
            first_piece = len(near) - 1 if joint.free_ends[0] else 0
            forces[first_piece:] -= summed(breaks[-1])
        if not all(joint.free_ends):
            text = "The function is also asked for the half that runs into the fixed end; see case.plate_ends."
            notes.append(Note("half-at-fixed-end", text, "beam.ends"))
        force = Curve.through(breaks, joint.b * forces)
        return response.completed(joint, shear, peel, force, gathered(notes, formula_notes(case)))

    def peaks(self, case: Case) -> Peaks:
        notes: list[Note] = []
        length, mirrored = case.plate_length, None if case.is_symmetric or case.loads.pull else case.mirrored()

        def stresses(x: Array) -> Array:
            if case.loads.pull:
                return self._values(case, x, notes)
            values, left = np.empty((2, len(x))), x <= length / 2
            if mirrored is None:
                half, places = np.unique(np.minimum(x, length - x), return_inverse=True)
                return np.where(left, 1, _FLIP) * self._values(case, half, notes)[:, places]
            if left.any():
                values[:, left] = self._values(case, x[left], notes)
            if not left.all():
                values[:, ~left] = _FLIP * self._values(mirrored, length - x[~left][::-1], notes)[:, ::-1]
            return values

        try:
            refuse_undeclared(case)
            found = search(case, stresses, 1 / case.adhesive.thickness)
            return replace(found, notes=gathered(notes, self._blind_spots(case)))
        except OutsideRange as error:
            return no_peaks(error)
