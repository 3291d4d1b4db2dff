"""The steps of the build. `python build.py` runs them."""
