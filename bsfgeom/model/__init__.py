"""Frozen values that describe a connection, in N, mm and MPa, and the distances between them.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
