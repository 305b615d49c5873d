"""ASTM D4718: the correction for oversize particles."""
