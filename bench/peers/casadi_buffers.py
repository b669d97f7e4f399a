"""What the CasADi peers share."""

import numpy as np


def in_place(function, points, multipliers, direction):
    """Evaluation through buffers, which leaves out the conversions between NumPy and CasADi."""
    buffer, evaluate = function.buffer()
    storage = [np.zeros(function.nnz_out(k)) for k in range(function.n_out())]
    for k, array in enumerate(storage):
        buffer.set_res(k, memoryview(array))
    buffer.set_arg(1, memoryview(multipliers))
    buffer.set_arg(2, memoryview(direction))

    def call(turn):
        buffer.set_arg(0, memoryview(points[turn]))
        evaluate()
        return storage

    return call
