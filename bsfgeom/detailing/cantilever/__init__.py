"""A cantilever with a BB box in its end: a beam end, upside down."""
