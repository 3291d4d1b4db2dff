"""What answers an action. `table.py` lists the actions that every lesson takes."""
