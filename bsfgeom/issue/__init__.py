"""Issue a designed job: its types and marks, its revisions, and its output folder.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
