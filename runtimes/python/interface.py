# ---- The interface of S2MPJ ----


def column(vector):
    return vector.reshape(-1, 1)


def as_outputs(results):
    outputs = tuple(column(result) if isinstance(result, np.ndarray) else result for result in results)
    return outputs if len(outputs) > 1 else outputs[0]


def read_vector(entries, name, length):
    vector = np.asarray(entries, dtype=float).ravel()
    if len(vector) != length:
        raise ValueError(f"{name} has {len(vector)} entries, but needs {length}")
    return vector


def check_parameter_count(data, given):
    count = len(data["parameter_names"])
    if len(given) > count:
        raise TypeError(f"{data['name']} has {count} parameter(s), but was given {len(given)}")


def per_member(function_types, count, default, entries_of):
    """A list with an entry for each element or group, given the entries of each type's members."""
    entries = [default] * count
    for function_type in function_types:
        for member, entry in zip(function_type["members"], entries_of(function_type)):
            entries[member] = entry
    return entries


class CUTEst_problem:
    """Vectors come out as columns and matrices as csr_matrix. I is a list of constraint indices, from 0."""

    def __init__(self, data, parameters):
        data = data["at_parameters"](data, parameters)
        for key in ("name", "sifpbname", "pbclass", "n", "m", "nob", "nle", "neq", "nge", "objlower", "objupper"):
            setattr(self, key, data[key])
        for key in ("xnames", "enames", "grnames", "lincons", "objgrps", "congrps", "xscale", "gscale"):
            setattr(self, key, data[key].copy())
        for key in ("x0", "xlower", "xupper", "y0", "clower", "cupper", "gconst"):
            setattr(self, key, column(data[key].copy()))
        self.xtype = np.array(["r", "i", "b"])[data["xkind"]]
        if data["keeps_constraint_format"]:
            self.ctypes = np.array(["<=", "==", ">="])[data["ckind"]]
            self.ranges = self.clower + self.cupper
            del self.clower, self.cupper
        self.cnames = self.grnames[self.congrps]
        self.objderlvl, self.conderlvl = 2, [2]
        self.efpar, self.gfpar = np.empty(0), np.empty(0)
        self.A = data["linear"].copy()

        quadratic = None
        if data["quadratic"].nnz:
            quadratic = data["quadratic"] + data["quadratic"].T - diags(data["quadratic"].diagonal())
            self.H = quadratic.copy()
        self._data = data
        self._objective = data["group_set"](data, data["objgrps"], quadratic)
        self._constraints = data["group_set"](data, data["congrps"])
        self._last_subset = (None, None)

    def fx(self, x):
        return as_outputs(self._f(x, 0))

    def fgx(self, x):
        return as_outputs(self._f(x, 1))

    def fgHx(self, x):
        return as_outputs(self._f(x, 2))

    def fHxv(self, x, v):
        return column(self._objective_product(x, v))

    def cIx(self, x, clist=None):
        return as_outputs(self._c(x, clist, 0).each())

    def cIJx(self, x, clist=None):
        return as_outputs(self._c(x, clist, 1).each())

    def cIJHx(self, x, clist=None):
        return as_outputs(self._c(x, clist, 2).each())

    def cIJxv(self, x, v, clist=None):
        return column(self._c(x, clist, 1).product(read_vector(v, "v", self.n)))

    def cIJtxv(self, x, v, clist=None):
        expansion = self._c(x, clist, 1)
        return column(expansion.transposed_product(read_vector(v, "v", expansion.groups.count)))

    def LIxy(self, x, y, clist=None):
        return as_outputs(self._L(x, y, clist, 0))

    def LIgxy(self, x, y, clist=None):
        return as_outputs(self._L(x, y, clist, 1))

    def LIgHxy(self, x, y, clist=None):
        return as_outputs(self._L(x, y, clist, 2))

    def LIHxyv(self, x, y, v, I=None):
        expansion = self._c(x, I, 2)
        product = expansion.hessian_product(self._multipliers(y, expansion), read_vector(v, "v", self.n))
        return column(self._objective_product(x, v) + product)

    # Without a list, an action takes all the constraints.
    cx, cJx, cJHx, cJxv, cJtxv = cIx, cIJx, cIJHx, cIJxv, cIJtxv
    Lxy, Lgxy, LgHxy, LHxyv = LIxy, LIgxy, LIgHxy, LIHxyv

    @cached_property
    def elftype(self):
        return self._per_element(lambda kind: [kind["name"]] * len(kind["members"]))

    @cached_property
    def elvar(self):
        return self._per_element(lambda kind: by_member(kind, "variables").T.copy())

    @cached_property
    def elpar(self):
        return self._per_element(lambda kind: by_member(kind, "parameters").T.copy())

    @cached_property
    def grftype(self):
        return self._per_group("TRIVIAL", lambda kind: [kind["name"]] * len(kind["members"]))

    @cached_property
    def grpar(self):
        return self._per_group(np.empty(0), lambda kind: by_member(kind, "parameters").T.copy())

    @cached_property
    def grelt(self):
        return np.split(self._data["weights"].indices.copy(), self._data["weights"].indptr[1:])[:-1]

    @cached_property
    def grelw(self):
        return np.split(self._data["weights"].data.copy(), self._data["weights"].indptr[1:])[:-1]

    def _per_element(self, entries_of):
        return per_member(self._data["element_types"], len(self.enames), None, entries_of)

    def _per_group(self, default, entries_of):
        return per_member(self._data["group_types"], len(self.grnames), default, entries_of)

    def _expand(self, groups, x, order):
        return groups.expand(read_vector(x, "x", self.n), order)

    def _f(self, x, order):
        return self._expand(self._objective, x, order).total(np.ones(self.nob))

    def _objective_product(self, x, v):
        return self._expand(self._objective, x, 2).hessian_product(np.ones(self.nob), read_vector(v, "v", self.n))

    def _c(self, x, I, order):
        return self._expand(self._constraints if I is None else self._subset(I), x, order)

    def _L(self, x, y, I, order):
        expansion = self._c(x, I, order)
        return [f + c for f, c in zip(self._f(x, order), expansion.total(self._multipliers(y, expansion)))]

    def _multipliers(self, y, expansion):
        return read_vector(y, "y", expansion.groups.count) if self.m else np.empty(0)

    def _subset(self, I):
        indices = np.array(I).ravel()
        if indices.dtype == bool or not np.isin(indices, np.arange(self.m)).all():
            raise IndexError(f"I must hold constraint indices, which are whole numbers from 0 to m - 1 = {self.m - 1}")
        last, groups = self._last_subset
        if not np.array_equal(indices, last):
            groups = self._data["group_set"](self._data, self._data["congrps"][indices.astype(np.intp)])
            self._last_subset = (indices, groups)
        return groups
