"""The problem that Bondline solves: a plated beam, its materials and loads, and case files."""

from .beam.case import Case
from .beam.loads import BeforeBonding, Loads, PointLoad, Pull, TemperatureProfile
from .beam.materials import FibrePly, Graded, Isotropic, Ply, TemperatureTable
from .beam.parts import Adhesive, Bar, Beam, Bearings, DamageZone, Fillet, Gap, Plate, Taper
from .beam.sections import BoxSection, ISection, Layer, LayeredSection, Rectangle, TSection
from .beam.strength import Bond, Concrete, Stirrups, Test
from .casefile import dump_case, load_case
from .errors import BondlineError, InputError, SolveError
from .profile import PathStresses, Profile

__version__ = "0.3.0"

__all__ = [
    "Adhesive",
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
    "PathStresses",
    "Plate",
    "Ply",
    "PointLoad",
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
    "dump_case",
    "load_case",
]
