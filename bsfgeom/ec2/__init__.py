"""Eurocode 2's rules as small pure functions, each knowing its clause.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
