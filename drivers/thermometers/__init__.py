"""Thermometer protocols, one to a file."""
