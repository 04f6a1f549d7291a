"""Put each bar and part in space so that nothing collides.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""
