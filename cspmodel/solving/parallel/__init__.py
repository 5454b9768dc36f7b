"""Searching on several threads, and on a cluster. A problem that is instant imports none of it."""
