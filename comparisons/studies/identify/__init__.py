"""`bondline identify`: the bond law from the record of a pull test."""

__all__: list[str] = []
