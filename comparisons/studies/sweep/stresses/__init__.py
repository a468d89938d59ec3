"""A sweep of the elastic stresses."""

__all__: list[str] = []
