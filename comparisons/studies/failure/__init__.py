"""The load at which a plated beam, or a pull test, fails."""

__all__: list[str] = []
