"""One module for each tab. The module `paths` holds the class `Paths`, and so on."""
