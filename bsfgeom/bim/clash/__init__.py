"""Find the bars and cast-in parts of a model that clash.

Start at `search.find_clashes`. `steel` reads the shapes, and `scene` finds those that are near each other. Gaps are
measured in `scene` between wires, in `solid_gaps` to solids, and in `crossings` from a bar to itself.
"""
