"""The command line.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
