"""The table of a design check: the code, the specified strengths and the load factors."""

from typing import Annotated, Literal

from bondline.reading import units
from bondline.reading.schema import Table, measured, one_of

from .strength import Strength

LoadFactor = Annotated[float, measured(units.RATIO, lambda factor: 0 < factor <= 10, "above 0 and at most 10")]


class Design(Table):
    """What `bondline check` needs. The strengths elsewhere in a case are means, and never stand in for these.

    Attributes:
        code: "aci-440".
        fibre: "carbon", "aramid" or "glass". A control beam needs none.
        exposure: "interior", "exterior" or "aggressive". A control beam needs none.
        concrete_strength: The specified cylinder strength (MPa).
        yield_strength: The specified yield strength of the bars (MPa).
        plate_strength: The maker's specified strength of the plate (MPa). A control beam needs none.
        stirrup_strength: The specified yield strength of the stirrups (MPa).
        wrap_strength: The maker's specified strength of the wraps (MPa).
        dead_share: The share of `udl` and `points` that is dead load. `before_bonding` is all dead.
        dead_factor: The load factor on dead load.
        live_factor: The load factor on live load.
    """

    code: Annotated[Literal["aci-440"], one_of("code", "aci-440")]
    fibre: Annotated[Literal["carbon", "aramid", "glass"], one_of("fibre", "carbon", "aramid", "glass")] | None = None
    exposure: (
        Annotated[
            Literal["interior", "exterior", "aggressive"], one_of("exposure", "interior", "exterior", "aggressive")
        ]
        | None
    ) = None
    concrete_strength: Strength
    yield_strength: Strength
    plate_strength: Strength | None = None
    stirrup_strength: Strength | None = None
    wrap_strength: Strength | None = None
    dead_share: Annotated[float, measured(units.RATIO, lambda share: 0 <= share <= 1, "from 0 to 1")] = 0.0
    dead_factor: LoadFactor = 1.2
    live_factor: LoadFactor = 1.6
