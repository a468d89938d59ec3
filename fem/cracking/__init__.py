"""The failure of a reinforced concrete beam that cracks: its laws, its model, and the path to its failure."""
