"""The calculation as a typeset PDF."""
