"""The equipment register: items, their calibrations and when they are due."""
