"""What people ask for and bsfgeom does not do, with the answer that they get."""

PAIRED = "paired units, side by side in one beam end, are not supported. Use one larger unit, or ask the maker"
_SKEW = "skew beams are not supported: a beam has to meet its support square. Ask the maker"
_ROUND = "round columns are not supported: a box needs a flat face. Give a rectangular column, or ask the maker"

# As keys or headings, these are refused by name.
UNSUPPORTED = {
    **dict.fromkeys(("paired", "paired_units", "unit_count", "number_of_units", "unit_spacing"), PAIRED),
    **dict.fromkeys(("skew", "skew_angle", "angle", "beam_angle"), _SKEW),
    **dict.fromkeys(("column_diameter", "column_radius", "column_shape", "round_column"), _ROUND),
}
