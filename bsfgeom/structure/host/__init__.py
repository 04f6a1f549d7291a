"""What the user's IFC model, the host, says about a structure. Importing these modules loads ifcopenshell."""
