"""The bar-bending schedule as sheets, as a workbook and as CSV."""
