"""ASTM D7263: the density of a soil specimen."""
