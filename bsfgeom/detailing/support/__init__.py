"""A supporting beam round its BB box."""
