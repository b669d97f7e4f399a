# ---- The conventions of S2MPJ, to the letter ----

import re
from functools import wraps
from pathlib import Path

__all__ = ["CUTEst_problem", "s2mpjlib_select", "np", "csr_matrix", "lil_matrix"]

PlainProblem = CUTEst_problem


def present_if(applies, field):
    """A field that is built on first use, and is absent where it does not apply."""

    def read(problem):
        if not applies(problem._data):
            raise AttributeError(f"{problem.name} has no {field.attrname}")
        return field.func(problem)

    return cached_property(read)


def has_parameters(function_types):
    return any(len(kind["parameters"]) for kind in function_types)


def has_group_uses(data):
    return data["weights"].nnz or data["group_types"]


def needing(part, action):
    """An action that says so, and returns None, if the problem lacks the part that it evaluates."""

    @wraps(action)
    def guarded(problem, *args, **named):
        if problem.m if part == "constraint" else problem.nob or hasattr(problem, "H"):
            return action(problem, *args, **named)
        print(f"ERROR: problem {problem.name} has no {part}!")

    return guarded


def type_function(kind, is_element):
    """An element or group function, called as problem.eSQ(problem, nargout, variables, index)."""
    combination = kind["range"].toarray() if is_element else np.ones((1, 1))
    parameters = by_member(kind, "parameters")

    def evaluate(problem, nargout, variables, index):
        place = np.searchsorted(kind["members"], index)
        if place == len(kind["members"]) or kind["members"][place] != index:
            if len(parameters):
                raise IndexError(f"{index} is not of the type {kind['name']}, so it has no parameters for it")
            place = 0
        inputs = combination @ read_vector(variables, "the argument", combination.shape[1])
        f, g, h = evaluate_batches([Batch(kind, [place])], inputs, nargout - 1)
        results = [float(f[0])]
        if nargout > 1:
            results.append(combination.T @ g)
        if nargout > 2 and not is_element:
            results.append(h[0] * h[1] ** 2)
        elif nargout > 2:
            hessian = np.zeros((len(g), len(g)))
            hessian[kind["hessian_rows"], kind["hessian_cols"]] = hessian[kind["hessian_cols"], kind["hessian_rows"]] = h
            results.append(combination.T @ hessian @ combination)
        if not is_element:
            results = [float(np.ravel(result)[0]) for result in results]
        return tuple(results) if nargout > 1 else results[0]

    return evaluate


class CUTEst_problem(PlainProblem):
    def __init__(self, data, parameters):
        super().__init__(data, parameters[: len(data["parameter_names"])])
        data = self._data
        for key in ("element_types", "group_types"):
            for kind in data[key]:
                kind["name"] = kind["function_name"]
                setattr(self, kind["name"], type_function(kind, key == "element_types"))
        self.efpar, self.gfpar = data["efpar"], data["gfpar"]
        if data["scales_variables"] or (self.xscale == 1).all():
            self.xscale = np.empty(0)

        constraint_fields = ("nle", "neq", "nge", "congrps", "lincons", "y0", "clower", "cupper", "ctypes", "conderlvl")
        applies = dict.fromkeys(constraint_fields, self.m) | dict(
            sifpbname=self.sifpbname != self.name,
            objlower=np.isfinite(self.objlower),
            objupper=np.isfinite(self.objupper),
            xtype=data["xkind"].any(),
            ranges=(np.isfinite(data["clower"] + data["cupper"]) & (data["ckind"] != 1)).any(),
            A=self.A.nnz,
            gconst=self.gconst.any(),
            efpar=len(self.efpar),
            gfpar=len(self.gfpar),
        )
        for key, is_present in applies.items():
            if not is_present:
                vars(self).pop(key, None)

    def getglobs(self):
        """Does nothing, since efpar and gfpar are set from the start."""

    elftype = present_if(lambda data: data["element_types"], PlainProblem.elftype)
    elvar = present_if(lambda data: data["element_types"], PlainProblem.elvar)
    elpar = present_if(lambda data: has_parameters(data["element_types"]), PlainProblem.elpar)
    grftype = present_if(has_group_uses, PlainProblem.grftype)
    grelt = present_if(has_group_uses, PlainProblem.grelt)
    grelw = present_if(has_group_uses, PlainProblem.grelw)
    grpar = present_if(lambda data: has_parameters(data["group_types"]), PlainProblem.grpar)


for action in ("fx", "fgx", "fgHx", "fHxv"):
    setattr(CUTEst_problem, action, needing("objective function", getattr(PlainProblem, action)))
for action in ("cx", "cJx", "cJHx", "cJxv", "cJtxv", "cIx", "cIJx", "cIJHx", "cIJxv", "cIJtxv"):
    setattr(CUTEst_problem, action, needing("constraint", getattr(PlainProblem, action)))


def s2mpjlib_select(classif, file_name=None):
    """Lists the problems whose classification matches a regular expression, or writes the list to a file.

    A classification looks like C-COOR2-AY-4-2. A dot in the place of n or m stands for any size. These names also work:
    unconstrained, bound-constrained, fixed-variables, general-constraints, variable-n and variable-m.
    """
    if classif in ("help", "h"):
        return print(s2mpjlib_select.__doc__)
    classes = {
        "unconstrained": ".-..U",
        "bound-constrained": ".-..B",
        "fixed-variables": ".-..X",
        "general-constraints": ".-..[LNQO]",
        "variable-n": ".-.....-..-V",
        "variable-m": ".-.....-..-[V0-9]+-V",
    }
    any_size = re.sub(r"^((?:[^-]*-){3})\.(?=-|$)", r"\1[V0-9]+", re.sub(r"-\.$", "-[V0-9]*", classif))
    pattern = re.compile(f'classification = ".*?(?:{classes.get(classif, any_size)})')
    folder = Path(__file__).parent
    listed = (folder / "list_of_python_problems").read_text().split()
    text = "".join(f"{name}\n" for name in listed if pattern.search((folder / "python_problems" / name).read_text("utf-8")))
    if file_name is None:
        print(text, end="")
    else:
        Path(file_name).write_text(text)
