"""Forces, required steel and checks: a module for each kind of connection.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
