"""A place along the beam, in words.

A case file measures from the left end of the span, and a result from the left end of the plate. Whoever names a place
gives both, so that the reader need not convert.
"""

from .case import Case


def span_origin(case: Case) -> str:
    """The point from which the positions of a case file run."""
    if case.loads.pull:
        return "the block's left end"
    if case.beam.ends[0] == "free":
        return "the beam's free end"
    return "the left support"


def millimetres(length: float) -> str:
    """A position without its unit: to a millimetre from 100 mm on, and to three digits below."""
    if abs(length) >= 100:
        return f"{length:,.0f}"
    # Rounding first turns round-off, and a negative zero, into 0.
    return f"{round(length, 4) + 0.0:.3g}"


def place(case: Case, x: float) -> str:
    """The place at x from the plate's left end, to follow "at" in a sentence."""
    on_span = f"{millimetres(x + case.plate_start)} mm from {span_origin(case)}"
    if case.plate.width == 0 or case.plate_start == 0:
        return on_span
    side = "before" if round(x, 4) < 0 else "from"
    return f"{on_span} ({millimetres(abs(x))} mm {side} the plate's left end)"


def place_on_span(case: Case, at: float) -> str:
    """The place that a case file calls `at`, to follow "at" in a sentence."""
    return place(case, at - case.plate_start)


def place_header(case: Case) -> list[str]:
    """The headings of a table's columns for `place_cells`."""
    on_span = "On the block mm" if case.loads.pull else "On the span mm"
    if case.plate.width == 0:
        return [on_span]
    return [on_span, "On the plate mm"]


def place_cells(case: Case, x: float | None) -> list[str]:
    """The place at x from the plate's left end, as the cells of a table. They are empty if there is no place."""
    columns = len(place_header(case))
    if x is None:
        return ["" for _ in range(columns)]
    return [millimetres(x + case.plate_start), millimetres(x)][:columns]


def place_caption(case: Case) -> str:
    """The sentence that explains the columns of `place_header`."""
    if case.plate.width == 0:
        return f"Positions run from {span_origin(case)}."
    return f"Positions run from {span_origin(case)}, and from the plate's left end."
