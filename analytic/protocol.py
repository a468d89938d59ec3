"""What every model offers, be it a paper's, a variant of the family or a user's function."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from bondline import Case, Profile, SolveError
from bondline.notes import Note


class ModelError(SolveError):
    """A user's model gave no answer. The message names their file and line."""


class OutsideRange(ModelError):
    """The model says that it does not cover the case."""


@dataclass(frozen=True)
class Peaks:
    """Signed peaks (MPa); None where the model gives no number, and `notes` then says why."""

    peak_shear: float | None
    peak_peel: float | None
    notes: tuple[Note, ...] = ()
    ends: Mapping[str, "Peaks"] = field(default_factory=dict, hash=False)
    """The peaks near the plate's "left" and "right" end, as far as the model gives them."""


class Model(ABC):
    """A model under its name. Every kind can be pickled."""

    name: str
    citation: str
    is_users: bool = False
    """True for a user's function or variant."""
    has_profile: bool = True
    """False where there are `peaks` alone."""
    superposable: bool = False
    """Whether the stresses are known to be linear in the loads."""

    @property
    def fingerprint(self) -> str | None:
        """Changes when a user's model does; None for a built-in one."""
        return None

    @property
    def equations(self) -> Hashable:
        """The same for models that always coincide."""
        return self.name

    @abstractmethod
    def solve(self, case: Case) -> Profile:
        """Stresses, plate force and deflection, or a SolveError. A peel that the model does not give is NaN."""

    @abstractmethod
    def peaks(self, case: Case) -> Peaks:
        """The peaks of `solve`, more quickly. Outside the model's range they are None."""


@dataclass(frozen=True)
class Value:
    """One number of a formula's working. It is in the reader's `unit`, such as "kN·m". A strain or ratio has none."""

    name: str
    number: float
    unit: str = ""


@dataclass(frozen=True)
class Capacity:
    """A model's failure load: the total of the scaled loads (N), or None where the model does not apply."""

    load: float | None
    mode: str = ""
    notes: tuple[Note, ...] = ()
    """Why there is no load, or what limits its use."""
    outside: bool = False
    """Whether the case lies outside what the model was made for."""
    working: tuple[Value, ...] = ()
    """The numbers that lead to the load, in the order of a hand calculation."""


class StrengthModel(ABC):
    """A model of the failure load under its name. Every kind can be pickled."""

    name: str
    citation: str
    is_users: bool = False

    @property
    def fingerprint(self) -> str | None:
        """Changes when a user's model does; None for a built-in one."""
        return None

    @abstractmethod
    def capacity(self, case: Case) -> Capacity:
        """The failure load of the case. A case that the model does not cover is no error."""
