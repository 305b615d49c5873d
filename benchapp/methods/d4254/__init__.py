"""ASTM D4254: minimum index density and relative density."""
