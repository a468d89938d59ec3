"""What a failure analysis returns, whichever way it follows the beam to its failure."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar, NamedTuple

from bondline import Case, Note, Profile
from bondline.beam.strength import BondLaw
from bondline.curve import Array
from bondline.display import ShownInNotebook
from meshes.fields import FieldMesh

FIRST_DAMAGE = "bond first damaged"
DEBOND = "debond"
"""The name of every event in which the bond comes apart has this in it."""


class Event(NamedTuple):
    """Something that happens on the way to failure, such as "first crack", at a factor on the scaled loads."""

    name: str
    factor: float
    step: int
    """The step of the load path that is nearest to it."""
    x: float | None = None
    """Where it happens, from the plate's left end (mm)."""
    beyond_model: bool = False
    """Whether it comes after something that the analysis does not describe, such as the yield of an elastic beam."""

    @property
    def is_of_the_bond(self) -> bool:
        """Whether it is the bond's first damage, or a kind of debonding."""
        return self.name == FIRST_DAMAGE or DEBOND in self.name


class LoadPath(NamedTuple):
    """The steps of the equilibrium path, in the order in which they were passed. The first has no scaled load."""

    factor: Array
    deflection: Array
    """Downward since bonding (mm), at mid-span or at the free end. In a pull test, how far the pulled end moves."""
    slip: Array
    """Of the plate against the beam (mm), where the debond starts. In a pull test, at the loaded end of the bond."""
    total_slip: Array | None = None
    """The slip that a laboratory measures (mm), with the adhesive's own shear. None if `slip` already has that."""

    @property
    def measured_slip(self) -> Array:
        """The slip between plate and substrate (mm), in either analysis."""
        return self.slip if self.total_slip is None else self.total_slip


@dataclass(frozen=True, eq=False)
class Failure(ShownInNotebook, ABC):
    """The path of a case to its failure. A factor multiplies `case.total_load`, and all else is held."""

    analysis: ClassVar[str]
    has_peel: ClassVar[bool] = True
    """Whether its profiles have a peel stress."""
    has_cracks: ClassVar[bool] = False
    """Whether the beam itself cracks, so that its fields have a crack pattern."""
    superposable: ClassVar[bool] = False
    """A failure analysis is not linear, so its results may never be added or scaled."""

    case: Case = field(repr=False)
    factor: float
    """The factor at which the governing event happens; 0 if the held loads alone cause it."""
    mode: str
    first_damage: float | None
    """The factor at which the bond is first damaged; None if it never is."""
    events: tuple[Event, ...] = field(repr=False)
    path: LoadPath = field(repr=False)
    failure_step: int
    """The step of the path at which the governing event happens, or the nearest one."""
    estimated_error: float | None
    """The relative error of `factor` from the mesh and the steps; None where the cell size is part of the model."""
    bond: BondLaw = field(repr=False)
    unplated_factor: float | None
    """The factor at which the bare beam fails, if it has a strength."""
    assumptions: tuple[str, ...] = field(repr=False)
    """What the failure load rests on, in full sentences. The first says how far to trust it."""
    warnings: tuple[Note, ...] = field(repr=False)

    # Each analysis gives those of the following that it computes.
    _: KW_ONLY
    unplated_path: LoadPath | None = field(default=None, repr=False)
    unplated_mode: str | None = None
    cell: float | None = None
    """The size of the cells (mm), where it is part of the model."""
    step: float | None = None
    """How far the loads move in each of the first steps (mm)."""
    beam_stress: float | None = None
    """The largest axial stress in an elastic beam at failure (MPa), tension or compression, by beam theory."""
    plate_stress: float | None = None
    """The largest force in the plate at failure over its area (MPa), tension or compression."""
    held_share: float = 1.0
    """The share of the held loads that acts. It is below 1 only if they alone take the plate off."""
    equivalent_damage: float | None = None
    """The stiffness lost under `loads.before_bonding`, as a value of `beam.damage`."""
    precracking_damage: float | None = None
    """The stiffness lost under `loads.precracking`, as a value of `beam.damage`."""
    anchor_forces: Array | None = field(default=None, repr=False)
    """The force in the more loaded of `plate.anchors` at each step of the path (N)."""
    stress_intensities: tuple[float, ...] = ()
    """K at each of `beam.notches` at failure (MPa·√mm)."""

    @property
    def load(self) -> float:
        """The total of the scaled loads at failure (N)."""
        return self.factor * self.case.total_load

    @property
    def unknowns(self) -> int | None:
        """The number of unknowns of the elastic body, if the analysis has one."""
        return None

    @property
    def debonds(self) -> bool:
        """Whether the mode is one of those in which the bond comes apart."""
        return DEBOND in self.mode

    @property
    def anchor_force(self) -> float | None:
        """The force in the more loaded of `plate.anchors` at failure (N)."""
        if self.anchor_forces is None:
            return None
        return float(self.anchor_forces[self.failure_step])

    def debonded(self, step: int) -> list[tuple[float, float]]:
        """From x to x: each length over which the plate has come off at one step."""
        return []

    @abstractmethod
    def profile(self, step: int) -> Profile:
        """The bond's stresses, the plate's force and strain, and the deflection along the beam at one step."""

    @abstractmethod
    def fields(self, step: int) -> FieldMesh:
        """The fields over the whole beam at one step."""
