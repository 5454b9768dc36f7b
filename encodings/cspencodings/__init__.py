"""From a flat constraint problem to clauses and propagators. Internal to cspmodel."""

__all__: list[str] = []
