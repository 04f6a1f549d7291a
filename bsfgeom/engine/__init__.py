"""Design a whole structure, with any product. `run.py` has the stages in order.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
