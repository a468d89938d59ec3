"""The problem: a beam on its supports, an adhesive layer, a plate and the loads."""

import math
from collections.abc import Mapping
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError, field_validator, model_validator

from bondline.arguments import explained
from bondline.curve import Array
from bondline.display import ShownInNotebook
from bondline.errors import InputError
from bondline.limits import exceeds
from bondline.reading.overrides import overridden
from bondline.reading.schema import Table, folded, translated
from bondline.reading.units import LENGTH, named_quantity, positions

from . import adherends, fitting, mirroring
from .design import Design
from .fatigue import Fatigue
from .fitting import ENDS as ENDS
from .fitting import End as End
from .loads import BeforeBonding, Loads, Precracking
from .materials import AdhesiveMaterial, Constants, Exposure, Isotropic, PlateMaterial, TemperatureTable
from .parts import Adhesive, Beam, Plate
from .repairs import Wrap
from .statics import Statics, mirror_each_other
from .strength import Bond, Test

FORMAT = 1
Height = TypeVar("Height", float, Array)

# A control beam has these in the place of its plate and adhesive. They have no width, so they carry nothing.
_NO_MATERIAL = Isotropic.model_construct(E=1e3, nu=0.0)
_NO_ADHESIVE = Adhesive.model_construct(thickness=1.0, material=_NO_MATERIAL)
_NO_PLATE = Plate.model_construct(width=0.0, thickness=1.0, end_distance=0.0, material=_NO_MATERIAL)
_NO_PLATE_ON_TOP = _NO_PLATE.model_copy(update={"face": "top"})


class Case(ShownInNotebook, Table):
    """A plated beam. It is immutable, and has the keys of a case file.

    Plain numbers are in N, mm, MPa, °C and degrees. Any quantity may be text with a unit, or a pint quantity.

    Attributes:
        format: The version of the case format, 1.
        title: Free text for reports.
        beam: The beam, or the block of a pull test.
        adhesive: The adhesive layer.
        plate: The plate. A control beam has neither adhesive nor plate, or a plate of width 0.
        loads: What acts on the beam.
        bond: The strength of the bond, for a failure load.
        test: What a test measured.
        fatigue: How a notch grows under repeated loads.
        design: What a design check needs.
    """

    format: int = FORMAT
    title: str = ""
    beam: Beam
    adhesive: Adhesive = _NO_ADHESIVE
    plate: Plate = _NO_PLATE
    loads: Loads = Loads.model_construct()
    bond: Bond | None = None
    test: Test | None = None
    fatigue: Fatigue | None = None
    design: Design | None = None

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        """Runs first, because a newer format may have keys that this one does not know."""
        if not isinstance(data, Mapping):
            return data
        for key, value in data.items():
            if folded(key) == "format" and (value not in (FORMAT, str(FORMAT)) or value is True):
                raise InputError(f"this Bondline reads format {FORMAT}; a later one needs an upgrade", "format", value)
        return data

    @field_validator("plate", mode="before")
    @classmethod
    def _plate_of_no_width(cls, plate: Any) -> Any:
        """A plate with a width of 0 needs no other key."""
        if isinstance(plate, Mapping) and [folded(key) for key in plate] == ["width"]:
            width = named_quantity(next(iter(plate.values())), LENGTH, "width")
            if width == 0:
                return _NO_PLATE
        return plate

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        """Refuse a table that lacks its partner."""
        has_adhesive = self.adhesive != _NO_ADHESIVE
        if has_adhesive and "plate" not in self.model_fields_set:
            raise InputError("is missing; a control beam has neither plate nor adhesive", "plate")
        if not has_adhesive and not self.is_control:
            raise InputError("is missing", "adhesive")
        if self.is_control and self.loads.pull:
            raise InputError("is missing or has no width, and a pull test needs it", "plate")
        if self.design and not self.is_control:
            for key in ("fibre", "exposure", "plate_strength"):
                if getattr(self.design, key) is None:
                    raise InputError("is missing", f"design.{key}")
        if self.fatigue and not exceeds(self.beam.section.depth, self.fatigue.final_depth):
            rule = f"must be below the beam's depth, {self.beam.section.depth:g}"
            raise InputError(rule, "fatigue.final_depth", self.fatigue.final_depth)
        return self

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        if not self.is_control:
            fitting.check_plate(self.beam, self.adhesive, self.plate)
        fitting.check_wraps(self.beam, self.plate)
        fitting.check_loads(self.beam, self.loads)
        if self.loads.pull:
            fitting.check_pull_test(self.beam, self.adhesive, self.plate, self.loads)
        return self

    @model_validator(mode="after")
    def _check_temperature(self) -> Self:
        table = self.adhesive.material
        if isinstance(table, TemperatureTable):
            low, high = table.temperature[0], table.temperature[-1]
            if not low - 1e-9 <= self.bond_temperature <= high + 1e-9:
                rule = f"gives {self.bond_temperature:g} °C, outside the adhesive's table, {low:g} to {high:g} °C"
                raise InputError(rule, "loads.temperature_change", self.loads.temperature_change)
        return self

    @classmethod
    @explained
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """A case from nested tables, as in a case file.

        Args:
            data: Dictionaries and lists with the keys of a case file.
        """
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise translated(error) from None

    @explained
    def with_values(self, values: Mapping[str, Any]) -> Self:
        """A copy of the case with some values replaced.

        Args:
            values: New values by dotted key, such as {"plate.thickness": 6} or {"beam.span": "4 m"}. None removes a
                key.
        """
        return self.from_dict(overridden(self.to_dict(), values))

    def to_dict(self) -> dict[str, Any]:
        """Return the case as plain data in N, mm, MPa, °C and degrees, as a case file would hold it."""
        data = super().to_dict()
        if self.adhesive == _NO_ADHESIVE:
            del data["adhesive"]
        if self.plate in (_NO_PLATE, _NO_PLATE_ON_TOP):
            del data["plate"]
            if "adhesive" in data:
                data["plate"] = {"width": 0.0}
        return data

    @property
    def is_control(self) -> bool:
        """Whether the beam has no plate."""
        return self.plate.width == 0

    def without_plate(self) -> Self:
        """Return the control beam of this case. Its positions x run from the span's left end.

        Its bonded face, where notches and wraps start, is that of the plate. A case that never had a plate takes the
        face that a downward load stretches.
        """
        on_top = self.plate.face == "top" or (self.plate == _NO_PLATE and "free" in self.beam.ends)
        plate = _NO_PLATE_ON_TOP if on_top else _NO_PLATE
        return self.model_copy(update={"plate": plate, "adhesive": _NO_ADHESIVE, "bond": None})

    @property
    def bonded_width(self) -> float:
        """The width of the beam's face that the plate is on."""
        return fitting.bonded_width(self.beam, self.plate)

    @property
    def web_height(self) -> float:
        """How far the beam's sides run straight from the bonded face: the most that a wrap can cover."""
        return fitting.web_height(self.beam, self.plate)

    def wrap_height(self, wrap: Wrap) -> float:
        """Return how far a wrap reaches from the bonded face (mm)."""
        return wrap.height or self.web_height

    @property
    def plate_start(self) -> float:
        """From the span's left end to the plate's left end, where x is 0 in every result."""
        return self.plate.end_distances[0]

    @property
    def plate_length(self) -> float:
        """In mm."""
        return fitting.plate_length(self.beam, self.plate)

    @property
    def midspan(self) -> float:
        """x at mid-span."""
        return self.beam.span / 2 - self.plate_start

    @property
    def fillet_length(self) -> float:
        return self.adhesive.fillet.length if self.adhesive.fillet else 0.0

    @property
    def plate_ends(self) -> tuple[End, ...]:
        """The ends that the plate has. Where it reaches a fixed end it runs on through it, and has none."""
        return fitting.plate_ends(self.beam, self.plate)

    def _reaching(self, past_end: float, past_support: float) -> tuple[float, float]:
        left, right = (past_end if end in self.plate_ends else past_support for end in ENDS)
        return 0 - left, self.plate_length + right

    @property
    def bondline(self) -> tuple[float, float]:
        """From x to x: the plate with its fillets."""
        return self._reaching(self.fillet_length, 0.0)

    @property
    def counted(self) -> tuple[float, float]:
        """The `bondline` less what belongs to a fixed end that the plate runs through: where peaks and scores count."""
        return self._reaching(self.fillet_length, -min(self.beam.section.depth, self.plate_length) / 2)

    def on_bondline(self, x: Array) -> NDArray[np.bool_]:
        """Which positions lie along the plate or its fillets."""
        low, high = self.bondline
        return np.abs(positions(x) - (low + high) / 2) <= (high - low) / 2 * (1 + 1e-12)

    def end_zone(self, end: End) -> tuple[float, float]:
        """From x to x: the bonded length near one plate end, which holds its taper and its first wave of peel."""
        plate, length, ta = self.plate, self.plate_length, self.adhesive.thickness
        wave = (4 * self.plate_section.bending_stiffness * ta / (plate.width * self.adhesive_constants.E1)) ** 0.25
        reach = max(self.beam.section.depth / 4, 5 * ta, 4 * wave)
        if plate.taper:
            reach += plate.taper.length
        room = length / 2
        if len(self.plate_ends) < 2:  # a lone end may have all the plate but the part beside the fixed support
            room = max(length - self.beam.section.depth, room)
        reach = min(reach, room)
        return (0.0, reach) if end == "left" else (length - reach, length)

    @property
    def gap_zones(self) -> dict[float, tuple[float, float]]:
        """For the x of each edge of a gap, the bonded length beside it. It reaches at most halfway to the next edge."""
        edges, (start, end) = [0.0, *np.ravel(self.gaps).tolist(), self.plate_length], self.end_zone("left")
        zones: dict[float, tuple[float, float]] = {}
        for low, high in zip(edges[::2], edges[1::2], strict=True):
            reach = min(end - start, (high - low) / 2)
            zones |= {low: (low, low + reach), high: (high - reach, high)}
        return {edge: zones[edge] for edge in edges[1:-1]}

    @property
    def side(self) -> int:
        """1 for a plate underneath and −1 for one on top: the sign of downward where the plate is taken as below."""
        return -1 if self.plate.face == "top" else 1

    def upright(self, y: Height) -> Height:
        """The height above the soffit of what lies y inward from the bonded face, and the other way round."""
        return self.beam.section.depth - y if self.plate.face == "top" else y

    @property
    def layers(self) -> tuple[adherends.Stratum, ...]:
        """The beam's bands from the bonded face inward."""
        return adherends.strata(self.beam, self.plate.face)

    @property
    def materials(self) -> dict[str, PlateMaterial | AdhesiveMaterial]:
        """The materials that are in use, by their dotted keys."""
        found: dict[str, PlateMaterial | AdhesiveMaterial] = {}
        for index, band in enumerate(self.beam.section.bands):
            key = f"beam.section.layers.{index}.material" if band.material else "beam.material"
            found[key] = band.material or self.beam.material
        if self.is_control:
            return found
        return found | {"plate.material": self.plate.material, "adhesive.material": self.adhesive.material}

    @property
    def beam_section(self) -> adherends.Adherend:
        return adherends.of_beam(self.beam, self.plate.face)

    @property
    def plate_section(self) -> adherends.Adherend:
        return adherends.of_plate(self.plate)

    @property
    def beam_free(self) -> adherends.Free:
        """What heat, moisture and shrinkage would do to the bare beam."""
        exposure = Exposure(self.loads.temperature_change, self.loads.moisture_change, 1.0)
        return adherends.free_beam(self.beam, self.plate.face, exposure, self.loads.temperature_profile)

    @property
    def beam_creep(self) -> adherends.Free:
        """What creep would do to the bare beam, for each N·mm at bonding that stretches the bonded face."""
        return adherends.creeping_beam(self.beam, self.plate.face)

    @property
    def plate_free(self) -> adherends.Free:
        """What heat, moisture and the release of its prestress would do to the plate alone."""
        strain, curvature = adherends.free_plate(self.plate, self.exposure())
        released = self.plate.prestress and self.plate.prestress / self.plate_section.axial_stiffness
        return adherends.Free(strain - released, curvature)

    @property
    def statics(self) -> Statics:
        """The statics of the loads after bonding.

        Creep adds nothing at a redundant support: it follows the curvature at bonding, which fits the supports.
        """
        free_moment = 0.0
        if "fixed" in self.beam.ends:
            free_moment = self.side * self.beam_section.bending_stiffness * self.beam_free.curvature
        return Statics.of(self.beam.span, self.beam.ends, self.loads, free_moment, self.beam.overhang)

    @property
    def statics_at_bonding(self) -> Statics:
        """The statics of the bare beam under `loads.before_bonding`."""
        loads = self.loads.before_bonding or BeforeBonding.model_construct()
        return Statics.of(self.beam.span, self.beam.ends, loads, overhang=self.beam.overhang)

    @property
    def statics_of_precracking(self) -> Statics:
        """The statics of the bare beam under `loads.precracking`."""
        loads = self.loads.precracking or Precracking.model_construct()
        return Statics.of(self.beam.span, self.beam.ends, loads, overhang=self.beam.overhang)

    @property
    def total_load(self) -> float:
        """The total (N) of the loads that `loads.factor` scales: `udl` and `points`, or the pull."""
        return self.loads.pull.force * self.loads.factor if self.loads.pull else self.statics.total

    @property
    def gaps(self) -> tuple[tuple[float, float], ...]:
        """From x to x: each gap in the adhesive, from left to right."""
        return tuple(sorted((gap.start - self.plate_start, gap.end - self.plate_start) for gap in self.adhesive.gaps))

    def profile_heating(self, y: Height) -> Height:
        """What `loads.temperature_profile` adds (°C) at y inward from the bonded face, or in the bond if y < 0."""
        profile = self.loads.temperature_profile
        if not profile:
            return 0 * y
        change = profile.at(self.upright(np.maximum(y, 0.0)))
        return change if isinstance(y, np.ndarray) else float(change)

    @property
    def bond_temperature(self) -> float:
        """The temperature (°C) of adhesive and plate in service."""
        return self.loads.temperature + float(self.profile_heating(0.0))

    def exposure(self, y: float = 0.0) -> Exposure:
        """All that strains the material freely at y inward from the bonded face. At 0 it holds for the bond too."""
        return Exposure(self.loads.temperature_change + float(self.profile_heating(y)), self.loads.moisture_change, 1.0)

    @property
    def beam_constants(self) -> Constants:
        """Those of `beam.material`, with the uniform damage."""
        return self.beam.material.constants().damaged(self.beam.damage)

    @property
    def adhesive_constants(self) -> Constants:
        """The adhesive's constants at the temperature in service."""
        material = self.adhesive.material
        if isinstance(material, TemperatureTable):
            return material.constants_at(self.bond_temperature)
        return material.constants()

    @property
    def is_symmetric(self) -> bool:
        """Whether supports, plate, loads, damage, notches, wraps and gaps all mirror about mid-span."""
        span, (left, right) = self.beam.span, self.plate.end_distances
        if self.loads.pull or not math.isclose(left, right, rel_tol=1e-12):
            return False
        zones: list[tuple[float, ...]] = [(z.start, z.end, z.height, z.damage) for z in self.beam.damage_zones]
        gaps: list[tuple[float, ...]] = [(gap.start, gap.end) for gap in self.adhesive.gaps]
        notches: list[tuple[float, ...]] = [(notch.at, notch.at, notch.depth) for notch in self.beam.notches]
        wraps: list[tuple[float, ...]] = [
            (wrap.start, wrap.end, wrap.thickness, wrap.E, wrap.strength, wrap.coverage, self.wrap_height(wrap))
            for wrap in self.beam.wraps
        ]
        loadings = self.statics, self.statics_at_bonding, self.statics_of_precracking
        loaded_evenly = all(statics.is_symmetric for statics in loadings)
        return loaded_evenly and all(mirror_each_other(span, rows) for rows in (zones, gaps, notches, wraps))

    def mirrored(self) -> Self:
        """The same case, seen from behind. A pull test has no such image: it is always pulled to the right."""
        if self.loads.pull:
            raise InputError("has no mirror image: the plate is always pulled at its right end", "loads.pull")
        images = {
            "beam": mirroring.mirrored_beam(self.beam),
            "adhesive": mirroring.mirrored_adhesive(self.adhesive, self.beam.span),
            "plate": mirroring.mirrored_plate(self.plate),
            "loads": mirroring.mirrored_loads(self.loads, self.beam.span),
        }
        return self.model_copy(update=images)
