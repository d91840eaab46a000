"""Exports a large operator as K.mtx and M.mtx in the current folder. Usage: operators.py NAME."""

import sys
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.io import mmwrite


def diffusion(mesh_type: Any, cells: int, dimensions: int, contrast: float = 1) -> tuple[Any, Any]:
    """P1 elements on the unit cube, whose middle conducts `contrast` times better than the rest."""
    mesh = mesh_type.init_tensor(*dimensions * [np.linspace(0, 1, cells + 1)])
    basis = skfem.Basis(mesh, mesh.elem())

    def conduction(u: Any, v: Any, at: Any) -> Any:
        is_inside = np.all((at.x > 0.25) & (at.x < 0.75), axis=0)
        return np.where(is_inside, contrast, 1) * np.sum(u.grad * v.grad, axis=0)

    forms = conduction, lambda u, v, _: u * v
    free = np.ix_(mesh.interior_nodes(), mesh.interior_nodes())
    stiffness, mass = (skfem.BilinearForm(it).assemble(basis)[free] for it in forms)
    return stiffness, mass


def plate_in_a_bath(side: int, exchange: float) -> tuple[Any, Any]:
    """Finite differences on a square, and a last unknown that exchanges heat with all others."""
    second = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    links = sparse.hstack([sparse.eye_array(side**2), -np.ones((side**2, 1))])
    apart = sparse.block_diag([sparse.kronsum(second, second), [[1.0]]])
    return apart + exchange * (links.T @ links), sparse.eye_array(side**2 + 1)


OPERATORS = {
    "rod": lambda: diffusion(skfem.MeshLine1, 20_000, 1),
    "inclusion": lambda: diffusion(skfem.MeshTri, 317, 2, contrast=1000),
    "border": lambda: plate_in_a_bath(141, 0.01),
    "cube32": lambda: diffusion(skfem.MeshTet, 33, 3),
    "cube46": lambda: diffusion(skfem.MeshTet, 47, 3),
}

if __name__ == "__main__":
    stiffness, mass = OPERATORS[sys.argv[1]]()
    mmwrite("K.mtx", stiffness)
    mmwrite("M.mtx", mass)
