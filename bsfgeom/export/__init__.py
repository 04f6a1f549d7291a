"""A module or folder for each output format. None makes a design decision.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
