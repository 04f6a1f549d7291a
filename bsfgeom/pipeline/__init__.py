"""Join the rooms: from validated input to a finished output folder.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
