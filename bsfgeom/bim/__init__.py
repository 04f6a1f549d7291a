"""Read other people's IFC: joints, obstacles, clashes.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
