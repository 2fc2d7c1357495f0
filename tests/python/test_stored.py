"""A stored matrix gets shifted solves by itself."""

import sys
from unittest import mock

import numpy as np
import scipy.sparse

import kryphi
from kryphi import _stored
from support import HEAT, N, V, Z, Case, exact

# A parent with a rate of 1 decays through a daughter with a rate of 1e15.
CHAIN = np.array([[-1, 0, 0], [1, -1e15, 0], [0, 1e15, 0]])
START, END = np.array([1.0, 0, 0]), np.array([np.exp(-1), 1e-15 * np.exp(-1), 1 - np.exp(-1)])


class Stored(Case):
    def test_only_a_stiff_matrix_is_factorised(self) -> None:
        self.assertEqual(kryphi.expv(HEAT, V, stats=True)[1].factorisations, 0)
        for matrix in (CHAIN, CHAIN.tolist(), scipy.sparse.csr_matrix(CHAIN), scipy.sparse.coo_array(CHAIN)):
            for factor in (1, 1j):
                w, stats = kryphi.expv(matrix, factor * START, stats=True)
                self.close(w, factor * END)
                self.assertEqual(stats.backend, "shift-invert")

    def test_matvecs_alone_refuse(self) -> None:
        self.assertRaisesRegex(kryphi.NumericalError, "keywords shifted", kryphi.expv, CHAIN.dot, START)
        self.assertRaises(kryphi.NumericalError, kryphi.expv, CHAIN, START, backend="krylov")

    def test_backends_with_a_mass_and_narrow_entries(self) -> None:
        mass = np.eye(N) + HEAT / 60
        for backend in ("shift-invert", "contour"):
            for matrix in (HEAT.astype(np.float32), scipy.sparse.csr_matrix(HEAT.astype(int))):
                w = kryphi.expv(matrix, Z, mass=(mass, np.linalg.inv(mass)), backend=backend)
                self.close(w, exact(np.linalg.solve(mass, HEAT), Z))

    def test_numpy_alone_serves(self) -> None:
        with mock.patch.dict(sys.modules, {"scipy.linalg": None}):
            self.close(kryphi.expv(CHAIN, START), END)

    def test_dear_factors_wait_for_matvecs_to_fail(self) -> None:
        with mock.patch.multiple(_stored, WORTH_FACTORISING=0, LITTLE_WORK=0):
            w, stats = kryphi.phiv(1, scipy.sparse.csr_matrix(HEAT), V, 1e5, stats=True)
            self.close(w, exact(HEAT, V, 1e5, 1))
            self.assertEqual(stats.backend, "krylov")
            self.close(kryphi.expv(scipy.sparse.csr_matrix(CHAIN), START), END)

    def test_a_matrix_without_factors_falls_back_on_matvecs(self) -> None:
        with mock.patch.object(_stored, "dense_solve", side_effect=MemoryError):
            self.close(kryphi.phiv(1, HEAT, V, 1e5), exact(HEAT, V, 1e5, 1))
            self.assertRaisesRegex(kryphi.NumericalError, "no factors", kryphi.expv, HEAT, V, backend="contour")
