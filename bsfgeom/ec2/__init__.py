"""EN 1992-1-1:2004 rules as small pure functions, each knowing its clause.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
