"""The screens that end on paper: a data sheet, a project's summary, labels."""
