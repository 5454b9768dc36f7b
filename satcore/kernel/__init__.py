"""The jitted CDCL search, one technique a file. `state.py` and `search.py` are the way in."""
