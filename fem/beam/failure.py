"""What a failure analysis returns, whichever way it follows the beam to its failure."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from bondline import Case, Profile
from bondline.beam.strength import BondLaw
from bondline.curve import Array
from meshes.fields import FieldMesh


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


class LoadPath(NamedTuple):
    """The steps of the equilibrium path, in the order in which they were passed. The first has no scaled load."""

    factor: Array
    deflection: Array
    """Downward since bonding (mm), at mid-span or at the free end. In a pull test, how far the pulled end moves."""
    slip: Array
    """Of the plate against the beam (mm), where the debond starts. In a pull test, at the loaded end of the bond."""


@dataclass(frozen=True, eq=False)
class Failure(ABC):
    """The path of a case to its failure. A factor multiplies `case.total_load`, and all else is held."""

    analysis: ClassVar[str]
    superposable: ClassVar[bool] = False
    """A failure analysis is not linear, so its results may never be added or scaled."""

    case: Case = field(repr=False)
    factor: float
    """The factor at which the governing event happens; 0 if the held loads alone cause it."""
    mode: str
    first_damage: float | None
    """The factor at which the bond is first damaged; None if it never is."""
    events: tuple[Event, ...]
    path: LoadPath = field(repr=False)
    failure_step: int
    """The step of the path at which the governing event happens, or the nearest one."""
    estimated_error: float | None
    """The relative error of `factor` from the mesh and the steps; None where the cell size is part of the model."""
    bond: BondLaw
    unplated_factor: float | None
    """The factor at which the bare beam fails, if it has a strength."""
    assumptions: tuple[str, ...]
    """What the failure load rests on and how far to trust it, in full sentences."""
    warnings: tuple[str, ...]

    @property
    def load(self) -> float:
        """The total of the scaled loads at failure (N)."""
        return self.factor * self.case.total_load

    @abstractmethod
    def profile(self, step: int) -> Profile:
        """The bond's stresses, the plate's force and strain, and the deflection along the beam at one step."""

    @abstractmethod
    def fields(self, step: int) -> FieldMesh:
        """The fields over the whole beam at one step."""
