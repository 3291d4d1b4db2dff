"""The way from an action to the next view, and the history that undo walks."""
