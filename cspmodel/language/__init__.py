"""What the user means: variables, expressions, global constraints and their plain evaluator."""

# Nodes have operators and operators build nodes. This is the only order in which both can load.
from cspmodel.language import operators as operators
