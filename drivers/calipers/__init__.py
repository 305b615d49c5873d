"""Caliper and indicator protocols, one to a file."""
