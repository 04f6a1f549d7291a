"""Turn TOML, tables and form fields into validated connections.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
