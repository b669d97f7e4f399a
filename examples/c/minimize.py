"""Minimises Rosenbrock's function with SciPy, through the small interface and ctypes.

    cutegrad export ROSENBR --to c --out .
    cc -O3 -shared -fPIC ROSENBR.c -lm -o ROSENBR.so
    python3 minimize.py
"""

from ctypes import CDLL, byref, c_double, c_int, c_void_p

import numpy as np
from scipy.optimize import minimize

library = CDLL("./ROSENBR.so")
vector = np.ctypeslib.ndpointer(np.float64, flags="C")
library.ROSENBR_create.restype = c_void_p
library.ROSENBR_destroy.argtypes = [c_void_p]
library.ROSENBR_start.argtypes = [c_void_p, vector, c_void_p]
library.ROSENBR_obj_grad.argtypes = [c_void_p, vector, vector]
library.ROSENBR_obj_grad.restype = c_double

n, m, nnzj, nnzh = sizes = [c_int() for _ in range(4)]
library.ROSENBR_sizes(*map(byref, sizes))
workspace = library.ROSENBR_create()
x0 = np.empty(n.value)
library.ROSENBR_start(workspace, x0, None)


def value_and_gradient(x):
    g = np.empty(n.value)
    return library.ROSENBR_obj_grad(workspace, x, g), g


print(minimize(value_and_gradient, x0, jac=True).x.round(3))
library.ROSENBR_destroy(workspace)
