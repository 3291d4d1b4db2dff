"""Serving the built page, and writing it out for a host or as one file."""
