"""The subset of Python in which YAML models are written."""
