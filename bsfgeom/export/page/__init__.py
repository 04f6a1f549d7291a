"""The overview page, and the 3D viewer and result panel that it shares with the configurator."""
