"""Invisible Connections' BSF units: a knife that slides from a beam's end into its support."""
