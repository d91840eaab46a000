"""The run of `rkcheck parareal lobatto3 --slices 4 -J 2 --iterations 2` on SciPy's `splu`.

Usage: splu.py K.mtx M.mtx. It prints the largest error of each iterate, and proves nothing.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.io import mmread
from scipy.sparse.linalg import splu

SLICES, RATIO, ITERATIONS = 4, 2, 2
NUMERATOR = np.polynomial.Polynomial([1, 1 / 4])
DENOMINATOR = np.polynomial.Polynomial([1, -3 / 4, 1 / 4, -1 / 24])

Step = Callable[[Any], Any]


def fine_slice(stiffness: Any, mass: Any) -> Step:
    """By partial fractions, with one factorisation for the real pole and one for the pair."""
    terms = []
    poles: Any = DENOMINATOR.roots()
    for pole in poles:
        if pole.imag >= 0:
            pole, count = (pole, 2) if pole.imag else (pole.real, 1)
            weight = -count * NUMERATOR(pole) / (pole * DENOMINATOR.deriv()(pole))
            terms.append((weight, splu(mass + stiffness / (pole * SLICES * RATIO))))

    def advance(state: Any) -> Any:
        for _ in range(RATIO):
            load = mass @ state
            state = sum(factors.solve(weight * load).real for weight, factors in terms)
        return state

    return advance


def largest_errors(stiffness: Any, mass: Any) -> list[float]:
    fine, euler = fine_slice(stiffness, mass), splu(mass + stiffness / SLICES)
    size = mass.shape[0]
    exact = [np.heaviside(size + 1 - 2 * np.arange(1, size + 1), 0.5)]
    for _ in range(SLICES):
        exact.append(fine(exact[-1]))

    def error(states: list[Any]) -> float:
        differences = (a - b for a, b in zip(states, exact, strict=True))
        return max(float(np.sqrt(it @ (mass @ it))) for it in differences)

    states = [exact[0]] * (SLICES + 1)
    errors = [error(states)]
    for _ in range(ITERATIONS):
        old, states = states, [exact[0]]
        for start in old[:-1]:
            states.append(fine(start) + euler.solve(mass @ (states[-1] - start)))
        errors.append(error(states))
    return errors


if __name__ == "__main__":
    print(json.dumps(largest_errors(*(mmread(path).tocsc() for path in sys.argv[1:]))))
