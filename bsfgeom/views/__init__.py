"""What each sheet shows and dimensions, from a finished layout.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
