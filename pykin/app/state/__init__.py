"""What actions and views share: the page's state, its number formats and its jobs."""
