"""What builds a view: shapes for the stage, and blocks for the panel."""
