"""The local configurator. It needs the `web` extra.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
