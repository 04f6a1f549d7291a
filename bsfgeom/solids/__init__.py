"""Parts and bars as exact solids and as meshes.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
