"""Published formulas for the failure load. Each raises the scaled loads of a case and holds all the others."""

__all__: list[str] = []
