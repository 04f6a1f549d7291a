"""PFEIFER's VS boxes: wire loops that join two walls through a grouted joint."""
