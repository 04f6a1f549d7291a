"""A job's beams, columns and walls, built once from its rows and its model.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
