"""A small reinforced beam with a plate, which the tests of the cracking analysis share."""

from bondline import Case

SPAN, ARM, WIDTH, DEPTH, D, AREA, FY, FC, EC, ES = 1200, 450, 100, 150, 120, 157, 500, 35, 32e3, 200e3
BEAM = Case.from_dict(
    {
        "beam": {
            "span": SPAN,
            "section": {"shape": "rectangle", "width": WIDTH, "depth": DEPTH},
            "material": {"E": EC, "nu": 0.2, "alpha": 1e-5},
            "concrete": {"strength": FC},
            "bars": [{"area": AREA, "height": DEPTH - D, "yield_strength": FY, "diameter": 10}],
            "stirrups": {"area": 57, "spacing": 80, "yield_strength": 500},
        },
        "adhesive": {"thickness": 1, "material": {"E": 5000, "nu": 0.35}},
        "plate": {
            "width": 50,
            "thickness": 1.2,
            "end_distance": 50,
            "material": {"E": 165e3, "nu": 0.3, "alpha": 0},
            "strength": 2800,
        },
        "loads": {"points": [{"force": 10e3, "at": ARM}, {"force": 10e3, "at": SPAN - ARM}]},
    }
)
