"""Sheets of paper: laid out once as plain marks, and then written as DXF or PDF."""
