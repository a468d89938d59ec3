"""The problem that Bondline solves: a plated beam, its materials and loads, and case files."""

from .beam.case import Case
from .beam.design import Design
from .beam.fatigue import Fatigue
from .beam.loads import BeforeBonding, Loads, PointLoad, Precracking, Pull, TemperatureProfile
from .beam.materials import FibrePly, Graded, Isotropic, Ply, TemperatureTable
from .beam.parts import Adhesive, Bar, Beam, Bearings, DamageZone, Fillet, Gap, Notch, Plate, Taper
from .beam.repairs import Anchors, Wrap
from .beam.sections import BoxSection, ISection, Layer, LayeredSection, Rectangle, TSection
from .beam.strength import Bond, Concrete, Stirrups, Test
from .casefile import dump_case, load_case
from .errors import BondlineError, InputError, SolveError
from .notes import Note
from .profile import PathStresses, Profile

__version__ = "0.4.0"

__all__ = [
    "Adhesive",
    "Anchors",
    "Bar",
    "Beam",
    "Bearings",
    "BeforeBonding",
    "Bond",
    "BondlineError",
    "BoxSection",
    "Case",
    "Concrete",
    "DamageZone",
    "Design",
    "Fatigue",
    "FibrePly",
    "Fillet",
    "Gap",
    "Graded",
    "ISection",
    "InputError",
    "Isotropic",
    "Layer",
    "LayeredSection",
    "Loads",
    "Notch",
    "Note",
    "PathStresses",
    "Plate",
    "Ply",
    "PointLoad",
    "Precracking",
    "Profile",
    "Pull",
    "Rectangle",
    "SolveError",
    "Stirrups",
    "TSection",
    "Taper",
    "TemperatureProfile",
    "TemperatureTable",
    "Test",
    "Wrap",
    "dump_case",
    "load_case",
]
