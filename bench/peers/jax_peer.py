"""JAX under jit as a benchmark peer: jax_peer.py NAME MODE. The problems are sif2jax's, at its sizes."""

import importlib
import importlib.util
import sys
import types
from pathlib import Path

import jax
import jax.numpy as jnp
from jax.flatten_util import ravel_pytree

from protocol import answer, read_inputs

jax.config.update("jax_enable_x64", True)


def load(name):
    """Imports one problem. The package's own __init__ builds them all, which takes more than a minute."""
    root = Path(importlib.util.find_spec("sif2jax").origin).parent
    parts = ["sif2jax", *next(root.rglob(f"{name.lower()}.py")).relative_to(root).with_suffix("").parts]
    for depth in range(1, len(parts)):
        package = sys.modules[".".join(parts[:depth])] = types.ModuleType(".".join(parts[:depth]))
        package.__path__ = [str(root.joinpath(*parts[1:depth]))]
    return getattr(importlib.import_module(".".join(parts)), name)()


problem = load(sys.argv[1])
arguments = problem.args


def objective(x):
    return problem.objective(x, arguments)


def constraints(x):
    return ravel_pytree(problem.constraint(x))[0] if hasattr(problem, "constraint") else jnp.zeros(0)


n, m = problem.y0.size, jax.eval_shape(constraints, problem.y0).size
points, y, v = jax.tree.map(jnp.asarray, read_inputs(n, m))


@jax.jit
def first_order(x, y):
    c, pull_back = jax.vjp(constraints, x)
    return jax.value_and_grad(objective)(x), (c, pull_back(y)) if m else ()


@jax.jit
def product(x, y, v):
    return jax.jvp(jax.grad(lambda x: objective(x) + y @ constraints(x)), (x,), (v,))[1]


def results():
    f, g = first_order(points[0], y)[0]
    c, tangents = jax.jit(lambda x, v: jax.jvp(constraints, (x,), (v,)))(points[0], v)
    return [f, g, c, tangents, product(points[0], y, v)]


answer(
    results,
    [
        lambda turn: first_order(points[turn], y)[0][1].block_until_ready(),
        lambda turn: product(points[turn], y, v).block_until_ready(),
    ],
)
