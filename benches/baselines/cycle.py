"""The factor of MGRIT on u' + su = 0 by sampling, with backward Euler, J = 2 and FCF V-cycles.

Usage: cycle.py SLICES LEVELS, for the largest sampled norm of the dense error matrix.
       cycle.py SLICES LEVELS S, for the norm at s = S of the matrix that PyMGRIT's iteration has.
"""

import sys
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

Matrix: TypeAlias = NDArray[np.float64]


def cycle(steps: list[float], stride: int, errors: Matrix) -> Matrix:
    """What a cycle leaves of each column of `errors`, whose rows are the points of one level."""
    if len(steps) == 1:
        return np.zeros_like(errors)
    across = steps[0] ** stride
    relaxed = np.zeros_like(errors[stride - 1 :: stride])
    relaxed[1:] = across * errors[stride - 1 : -stride : stride]
    left = np.zeros_like(relaxed)
    for n in range(1, len(left)):
        left[n] = steps[1] * left[n - 1] + (across - steps[1]) * relaxed[n - 1]
    left += cycle(steps[1:], 2, relaxed - left)
    result = np.zeros_like(errors)
    for offset in range(stride):
        rows = result[stride - 1 + offset :: stride]
        rows[:] = steps[0] ** offset * left[: len(rows)]
    return result


def sampled(slices: int, levels: int) -> float:
    def norm(s: float) -> float:
        steps = [(1 + s / 2) ** -2, *(1 / (1 + s * 2**level) for level in range(levels - 1))]
        return float(np.linalg.norm(cycle(steps, 1, np.eye(slices)), 2))

    grid = np.geomspace(1e-3, 1e3, 70)
    peak = int(np.argmax([norm(s) for s in grid]))
    found = minimize_scalar(lambda s: -norm(s), bounds=grid[[peak - 1, peak + 1]], method="bounded")
    return -float(found.fun)


def of_pymgrit(slices: int, levels: int, s: float) -> float:
    from pymgrit import Dahlquist, Mgrit

    times = np.linspace(0, slices, 2 * slices + 1)
    grids = [times[:: 2**level] for level in range(levels)]
    columns = []
    for point in range(1, slices + 1):
        problems = [Dahlquist(constant_lambda=-s, t_interval=grid) for grid in grids]
        solver = Mgrit(problems, max_iter=1, nested_iteration=False, logging_lvl=40)
        # With the solution 0, each state is its own error.
        for level in solver.u:
            level[0].set_values(0.0)
        solver.u[0][2 * point].set_values(1.0)
        solver.solve()
        columns.append([state.get_values() for state in solver.u[0][2::2]])
    return float(np.linalg.norm(columns, 2))


if __name__ == "__main__":
    sizes = int(sys.argv[1]), int(sys.argv[2])
    print(of_pymgrit(*sizes, float(sys.argv[3])) if sys.argv[3:] else sampled(*sizes))
