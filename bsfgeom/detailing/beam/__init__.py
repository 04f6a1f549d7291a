"""The end of the supported beam."""
