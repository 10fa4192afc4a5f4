"""Shapes that several tests use."""

from pathlib import Path

import numpy as np
import shapely

ROOT = Path(__file__).parents[3]
FIXTURES = ROOT / "fixtures"

# A channel with a bay, whose distance is 3.
LEFT = [(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)]
RIGHT = [(0, 0), (10, 0)]
# It crosses RIGHT at (5, 0) and at (8, 0).
CROSSING = [(0, 1), (4, 1), (6, -1), (7, -1), (9, 1), (10, 1)]
BOWTIE = shapely.Polygon([(0, 0), (4, 2), (4, 0), (0, 2)])


def channel(vertices, seed=0):
    """Two rough banks."""
    x, noise = np.linspace(0, vertices / 10, vertices), np.random.default_rng(seed).random((2, vertices))
    return np.column_stack([x, np.sin(x / 5) + 2 + noise[0]]), np.column_stack([x, np.sin(x / 5) - noise[1]])


def pond(seed, vertices=24):
    """A long, star-shaped polygon."""
    angle = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
    radius = np.random.default_rng(seed).uniform(0.6, 1, vertices)
    return shapely.Polygon(np.column_stack([300 * radius * np.cos(angle) + 1000 * seed, 80 * radius * np.sin(angle)]))
