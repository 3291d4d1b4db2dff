"""Worksheets: their files, each student's numbers, the marking and hand-ins. It is not public."""
