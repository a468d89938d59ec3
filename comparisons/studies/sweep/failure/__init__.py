"""A sweep of the failure load, and the verdict against measured loads."""

__all__: list[str] = []
