"""The elastic analysis in plane stress, which is the papers' own problem."""

__all__: list[str] = []
