"""Room, search, legs and rows of links. It knows no product."""
