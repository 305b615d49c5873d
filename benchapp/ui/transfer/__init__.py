"""Bringing files in and sending results out."""
