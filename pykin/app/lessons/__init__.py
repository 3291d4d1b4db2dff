"""A module or folder for each tab: `forward` holds the class `Forward`, and so on."""
