"""State a constraint problem and solve it."""
