"""How far a formula or a user's data lie from a solution. `compare` and `failure` share it."""

__all__: list[str] = []
