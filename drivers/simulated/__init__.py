"""Simulated instruments that speak real bytes through pyserial."""
