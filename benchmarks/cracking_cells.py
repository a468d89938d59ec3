"""How the load of a large beam moves with the cell size. It is the study behind the default cell and its note.

Run: python benchmarks/cracking_cells.py    (about three minutes)

Each beam is solved with two, three and four rows of cells in its cover. The default is three.
"""

from concrete_beams import plated, tee
from timing import with_one_thread

from fem.cracking.cells import cover, default_cell
from fem.cracking.solver import solve_cracking

ROWS_IN_COVER = (2, 3, 4)


def _bars(area: float, height: float, diameter: float) -> dict[str, float]:
    return {"area": area, "height": height, "diameter": diameter}


def _plate(width: float, thickness: float, end_distance: float) -> dict[str, float]:
    return {"width": width, "thickness": thickness, "end_distance": end_distance}


RECTANGLE = {"shape": "rectangle", "width": 350, "depth": 800}
TWO_LOADS = {"loads.udl": 0, "loads.points": [{"force": 1e5, "at": 3000}, {"force": 1e5, "at": 6000}]}
BEAMS = {
    "T of 8 m": plated(8e3, tee(600, 300, 1200, 150), _bars(1963, 50, 25), 157, _plate(200, 1.4, 300)),
    "rectangle of 9 m": plated(9e3, RECTANGLE, _bars(2455, 60, 25), 226, _plate(200, 1.4, 400)).with_values(TWO_LOADS),
    "T of 12 m": plated(12e3, tee(900, 400, 1600, 180), _bars(3078, 60, 28), 157, _plate(300, 1.4, 500)),
    "T of 15 m": plated(15e3, tee(1200, 500, 2000, 200), _bars(4021, 75, 32), 226, _plate(240, 2.8, 600)),
    "T of 20 m": plated(20e3, tee(1500, 500, 2000, 200), _bars(8040, 70, 32), 226, _plate(400, 2.8, 800)),
}


def main() -> None:
    for name, case in BEAMS.items():
        usual = solve_cracking(case, bare=False)
        print(f"{name}: {usual.load / 1e3:.0f} kN with cells of {usual.cell:.3g} mm, by {usual.mode}", flush=True)
        for rows in ROWS_IN_COVER:
            cell = cover(case) / rows
            if cell != default_cell(case):
                other = solve_cracking(case, cell, bare=False)
                print(f"    {cell:.3g} mm: {other.load / usual.load - 1:+.1%}, by {other.mode}", flush=True)


if __name__ == "__main__":
    with_one_thread()
    main()
