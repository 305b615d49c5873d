"""ASTM D2167: density in place by rubber balloon."""
