"""A scene: the page's model, its links and files, and its answer. It is not public."""
