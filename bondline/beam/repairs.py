"""What a repair of concrete adds to its plate: anchors at the plate's ends, and U-wraps round the web."""

from typing import Annotated, Self

from pydantic import model_validator

from bondline import limits
from bondline.errors import InputError
from bondline.reading import units
from bondline.reading.schema import Distance, Modulus, Size, Table, measured, positive

from .strength import Strength

LARGEST_WRAP_STRAIN = 0.004
"""ACI 440.2R's limit. At a larger strain the faces of a shear crack lose their interlock."""


class Anchors(Table):
    """A clamp at each plate end. It holds the cover on, and is fixed before the prestress is released.

    Attributes:
        length: Along the plate, from its end (mm).
        capacity: The largest force that one clamp passes into the concrete behind the bars (N).
        slip: The slip at which it reaches that force (mm).
    """

    length: Size
    capacity: Annotated[float, positive(units.FORCE)]
    slip: Size = 1.0


class Wrap(Table):
    """A U of vertical fibres, round the bonded face and over the plate.

    Attributes:
        start: From the span's left end (mm).
        end: From the span's left end (mm).
        thickness: Of one side (mm).
        E: The modulus along the fibres (MPa).
        strength: Where the fibres rupture (MPa).
        height: How far each side reaches from the bonded face (mm). The default is the whole web.
        coverage: 1 for a continuous sheet, or a strip's width over the spacing.
    """

    start: Distance
    end: Distance
    thickness: Size
    E: Modulus
    strength: Strength
    height: Size | None = None
    coverage: Annotated[float, measured(units.RATIO, lambda share: 0 < share <= 1, "above 0 and at most 1")] = 1.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not limits.exceeds(self.end, self.start):
            raise InputError(f"must be above start, {self.start:g}", "end", self.end)
        return self

    @property
    def area_per_length(self) -> float:
        """The section of both sides for each millimetre of the span (mm²/mm)."""
        return 2 * self.thickness * self.coverage

    @property
    def bond_length(self) -> float:
        """ACI 440.2R's active bond length, Le = 23,300/(t·E)^0.58, in mm."""
        return 23_300 / (self.thickness * self.E) ** 0.58

    def effective_strain(self, fc: float, depth: float, strength: float | None = None) -> float:
        """Return the strain at which the wrap stops carrying more, by ACI 440.2R-17.

        It is κv·εfu, and at most 0.004. κv = k1·k2·Le/(11,900·εfu) is at most 0.75, with k1 = (fc/27)^(2/3) and
        k2 = (dfv − Le)/dfv. A wrap that is no deeper than its bond length carries nothing.

        Args:
            fc: The concrete's strength (MPa).
            depth: dfv, from the bars to the wrap's free edge (mm).
            strength: A design strength (MPa) in the place of the wrap's own.
        """
        if depth <= self.bond_length:
            return 0.0
        rupture_strain = (strength or self.strength) / self.E
        k1 = (fc / 27) ** (2 / 3)
        k2 = (depth - self.bond_length) / depth
        kappa_v = min(k1 * k2 * self.bond_length / (11_900 * rupture_strain), 0.75)
        return min(kappa_v * rupture_strain, LARGEST_WRAP_STRAIN)
