"""Faces layer: the command line, the report, and the figures and tables of the book."""
