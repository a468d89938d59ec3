from .solution import Peaks


def calibrated(case):
    return Peaks(None, None, ("x",))
