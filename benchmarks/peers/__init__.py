"""The same problems, as users of other solvers would write them."""
