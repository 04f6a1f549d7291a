"""Find the rows that describe one beam or one column, and make them agree."""
