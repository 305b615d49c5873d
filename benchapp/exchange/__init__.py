"""Data in and out: sheets, tables, AGS4 and DIGGS."""
