"""The makers' connection systems, each behind the one protocol in `protocol.py`.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
