"""Has highspy, PuLP and Pyomo each write the same twenty random problems as MPS files. Argument: FOLDER"""
import random
import sys
from math import inf
from types import SimpleNamespace

import highspy
import pulp
import pyomo.environ as pyomo

BOUNDS = [(0, inf), (-inf, inf), (-inf, 0), (-inf, -3), (-5, -1), (0, 0), (2, 2), (0, 1), (2, inf), (-inf, 4), (-2, 7)]
ROW_BOUNDS = [(-inf, 4), (-1, inf), (2, 2), (-1, 3), (-inf, 0)]
N = len(BOUNDS)


def random_problem(seed):
    """The last variable is in no row. A quadratic problem has the term x0² + x0·x1 + 2·x1², times the sense."""
    draw = random.Random(seed)
    is_quadratic = seed % 4 >= 2
    return SimpleNamespace(
        sense=-1 if seed % 2 else 1,
        is_quadratic=is_quadratic,
        has_long_names=seed % 3 == 0,
        bounds=draw.sample(BOUNDS, N),
        integers=[not is_quadratic and draw.random() < 0.4 for _ in range(N)],
        costs=[draw.choice([0, 1, 1e-7, draw.uniform(-9, 9)]) for _ in range(N)],
        constant=draw.choice([0, 2.5]),
        rows=[({j: draw.uniform(-5, 5) for j in draw.sample(range(N - 1), 3)}, *sides) for sides in ROW_BOUNDS],
    )


def finite(*bounds):
    return tuple(None if abs(bound) == inf else bound for bound in bounds)


def name(p, j):
    return f"a_rather_long_name_{j}" if p.has_long_names else f"x{j}"


def with_highs(p, path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for j in range(N):
        highs.addCol(p.costs[j], *p.bounds[j], 0, [], [])
        highs.passColName(j, name(p, j))
        highs.changeColIntegrality(j, highspy.HighsVarType(int(p.integers[j])))
    for row, lower, upper in [*p.rows, ({0: 1}, -inf, inf)]:
        highs.addRow(lower, upper, len(row), list(row), list(row.values()))
    highs.changeObjectiveOffset(p.constant)
    highs.changeObjectiveSense(highspy.ObjSense(p.sense))
    if p.is_quadratic:
        highs.passHessian(N, 3, 1, [0, 2] + [3] * (N - 2), [0, 1, 1], [p.sense * value for value in (2, 1, 4)])
    highs.writeModel(path)


def with_pulp(p, path):
    """PuLP has neither ranges nor quadratic terms."""
    problem = pulp.LpProblem("random", p.sense)
    kinds = ["Integer" if is_integer else "Continuous" for is_integer in p.integers]
    x = [pulp.LpVariable(name(p, j), *finite(*p.bounds[j]), kinds[j]) for j in range(N)]
    problem += pulp.lpDot(p.costs, x) + p.constant
    for row, lower, upper in p.rows:
        total = pulp.lpSum(value * x[j] for j, value in row.items())
        problem += total == lower if lower == upper else total <= upper if upper < inf else total >= lower
    problem.writeMPS(path, with_objsense=not p.is_quadratic)


def with_pyomo(p, path):
    m = pyomo.ConcreteModel()
    domains = [pyomo.Integers if is_integer else pyomo.Reals for is_integer in p.integers]
    m.x = x = pyomo.Var(range(N), bounds=lambda _, j: finite(*p.bounds[j]), domain=lambda _, j: domains[j])
    quadratic = p.sense * (x[0] ** 2 + x[0] * x[1] + 2 * x[1] ** 2) if p.is_quadratic else 0
    m.f = pyomo.Objective(expr=sum(p.costs[j] * x[j] for j in range(N)) + p.constant + quadratic, sense=p.sense)
    m.rows = pyomo.ConstraintList()
    for row, *sides in p.rows:
        lower, upper = finite(*sides)
        m.rows.add((lower, sum(value * x[j] for j, value in row.items()), upper))
    m.write(path, io_options={"symbolic_solver_labels": p.has_long_names})


for seed in range(20):
    for write in (with_highs, with_pulp, with_pyomo):
        write(random_problem(seed), f"{sys.argv[1]}/{write.__name__}_{seed}.mps")
