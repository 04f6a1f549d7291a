"""Design and detail hidden precast connections."""
