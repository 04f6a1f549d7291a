"""Lay out the steel of each member so that nothing collides, and check a layout for a load.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
