"""Matrices and vectors in memory."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import rkcheck
import scipy.io
import scipy.linalg
from scipy import sparse

SIZE = 12
# Not symmetric, so that a transposed reading would show.
K = sparse.diags([-14.0, 20.0, -6.0], [-1, 0, 1], (SIZE, SIZE))
M = sparse.diags([1.0, 4.0, 1.0], [-1, 0, 1], (SIZE, SIZE)) / 6
START, LOAD = np.linspace(0, 1, SIZE), np.cos(np.arange(SIZE))
RUN = dict(J=20, slices=5, iterations=5)


def halves(matrix):
    """Each entry twice, as an assembly leaves them."""
    it = matrix.tocoo()
    places = np.tile(it.row, 2), np.tile(it.col, 2)
    return sparse.coo_matrix((np.tile(it.data / 2, 2), places), it.shape)


FORMS = {
    "dia": lambda it: it,
    "csr": sparse.csr_array,
    "csc": sparse.csc_matrix,
    "lil": sparse.lil_matrix,
    "halves": halves,
    "rows": lambda it: it.toarray(),
    "columns": lambda it: np.asfortranarray(it.toarray()),
    "matrix": lambda it: it.todense(),
    "lists": lambda it: it.toarray().tolist(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_run_solves_the_users_equation(form):
    run = rkcheck.parareal(
        "radau-iia:3", **RUN, matrix=form(K), mass=form(M), initial_vector=START, load_vector=LOAD
    )
    steady = np.linalg.solve(K.toarray(), LOAD)
    decay = scipy.linalg.expm(-np.linalg.solve(M.toarray(), K.toarray()))
    assert run.solution == pytest.approx(steady + decay @ (START - steady), abs=1e-7)
    assert np.array_equal(pickle.loads(pickle.dumps(run)).solution, run.solution)


def test_files_give_the_same_run_and_are_never_replaced():
    scipy.io.mmwrite("k.mtx", K)
    np.savetxt("u.csv", START)
    files = dict(matrix=Path("k.mtx"), initial_vector="u.csv")
    run = rkcheck.parareal("sdirk2", **RUN, **files, solution="end.csv")
    given = rkcheck.parareal("sdirk2", **RUN, matrix=K, initial_vector=START[:, None])
    assert run.solution.tolist() == given.solution.tolist() == np.loadtxt("end.csv").tolist()
    with pytest.raises(rkcheck.InputError, match="is an input"):
        rkcheck.parareal("sdirk2", **RUN, **files, solution="u.csv")


def test_dirichlet_rows_are_eliminated_with_a_warning():
    stiffness = (K + K.T).toarray()
    stiffness[0] = np.eye(SIZE)[0]
    with pytest.warns(rkcheck.ResultWarning, match="Dirichlet"):
        run = rkcheck.parareal("sdirk2", **RUN, matrix=stiffness)
    assert (run.eliminated, run.solution.shape) == (1, (SIZE,))
    assert rkcheck.parareal("sdirk2", **RUN, matrix=stiffness, keep_rows=True).eliminated == 0
