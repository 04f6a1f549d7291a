"""Read a model's members, shapes and materials out of an IFC file."""
