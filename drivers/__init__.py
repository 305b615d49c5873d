"""Bytes to readings: protocols, the serial link and simulated instruments."""
