"""Files that hold models and their data."""
