"""The model that users build."""

from cspmodel.language.statement import Statement


class Model(Statement):
    """Variables, constraints and objectives."""
