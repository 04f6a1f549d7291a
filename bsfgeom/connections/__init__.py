"""Lay out, check and describe whole connections, and join the results into a `ConnectionDesign`.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
