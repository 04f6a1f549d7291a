"""The column round its boxes."""
