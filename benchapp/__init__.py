"""Guided soil density tests, from the instruments' serial lines to a defensible record."""

__version__ = "1.0.0"
