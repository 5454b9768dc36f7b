"""Where the nodes of a graph go."""

import numpy as np
from numpy.typing import NDArray

from cspmodel.display.views import Graph, Point

_ROUNDS = 150
_MOST_SPRUNG_NODES = 500  # each round is quadratic, so a larger graph stays on its circle


def node_positions(graph: Graph) -> list[Point]:
    """The model's positions, or else a spring layout, scaled into the unit square."""
    if not graph.nodes:
        return []
    points = np.array([complex(*p) for p in graph.positions]) if graph.positions else _sprung(graph)
    points -= complex(points.real.min(), points.imag.min())
    points /= max(points.real.max(), points.imag.max()) or 1
    return [(point.real, point.imag) for point in points.tolist()]


def _sprung(graph: Graph) -> NDArray[np.complex128]:
    """Fruchterman and Reingold's forces, from a circle, with a pull that keeps strays near."""
    count = len(graph.nodes)
    points: NDArray[np.complex128] = np.exp(2j * np.pi * np.arange(count) / count)
    if count > _MOST_SPRUNG_NODES:
        return points
    joined = np.zeros((count, count))
    for a, b in graph.edges:
        joined[a, b] = joined[b, a] = 1
    ideal = 2 / np.sqrt(count)
    for step in np.linspace(0.1, 0.001, _ROUNDS):
        apart = points[:, None] - points
        distance = np.maximum(abs(apart), 0.01)
        force = (apart * ((ideal / distance) ** 2 - joined * distance / ideal)).sum(1) - points
        points = points + step * force / np.maximum(abs(force), step)
    return points
