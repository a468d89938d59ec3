"""The failure of a reinforced concrete beam that cracks. Start reading at `solver`.

The model
    cells, layout       the size of the cells, the grid, and the numbers of the unknowns
    concrete, springs   the material laws
    parts, repairs      each law on its places: concrete, steel, plate and bond; anchors and wraps
    loading             the forces and the free strains
The solution, which knows no material
    structure           the internal force and the stiffness of all parts
    equilibrium         the iteration within one step
The path
    stages              precracking, the load at bonding, the repair, and the free strains
    path                the steps under growing loads
    thresholds, damage  what each step records
    rules               when a path ends, which step is the failure, and what its mode is called
What is reported
    outcome, result, fields, notes, experience
"""
