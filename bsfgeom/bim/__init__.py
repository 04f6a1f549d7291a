"""Read other people's IFC: joints, obstacles, clashes.

`reading` gets members and shapes out of a file. `joints`, `clash` and `host_text` each use it, and not each other.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
