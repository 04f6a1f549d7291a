"""A wall joint."""
