"""FlatZinc, the language that MiniZinc compiles to: a front end onto our own expressions."""
