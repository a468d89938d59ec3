"""Limits on input, all well above real use. Past one, Bondline refuses before it spends time or memory."""

CASE_FILE_BYTES = 1_000_000
TABLE_FILE_BYTES = 50_000_000
QUANTITY_CHARACTERS = 60
LAYUP_CHARACTERS = 2_000
PLIES = 200
POINT_LOADS = 100
DAMAGE_ZONES = 20
LAYERS = 50
BARS = 20
GAPS = 10
NOTCHES = 10
WRAPS = 50
BOND_POINTS = 50
PROFILE_POINTS = 20
TABLE_TEMPERATURES = 1_000
TABLE_LINES = 2_000_000
TABLE_CELLS = 5_000_000
LINE_CHARACTERS = 1_000_000
OVERLAY_ROWS = 100_000
UNKNOWNS = 3_000_000
MATRIX_BYTES = 6_000_000_000
CRACKING_BYTES = 1_700_000_000
SWEEP_CASES = 1_000_000
# Products of a few such numbers stay far from overflow and underflow.
LARGEST, SMALLEST = 1e15, 1e-12
ROUND_OFF = 1e-10
"""A distance (mm) of up to this size is 0."""


def exceeds(position: float, limit: float) -> bool:
    """Whether a position lies past a limit by more than round-off. So 4020 is on a span of 4.02 * 1000."""
    return position - limit > 1e-12 * max(abs(position), abs(limit))
