"""The fatigue life of a cracked beam, with and without its plate."""

__all__: list[str] = []
