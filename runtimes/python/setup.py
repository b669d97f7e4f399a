# ---- Setting up at any size ----
#
# set_up runs the SIF file's loops, and adds a row to a table for each card. Here the names in those rows are numbered,
# and the rows are sorted into vectors and matrices.

# The fields in a row of each table: n is a name, and v a value.
TABLE_FIELDS = dict(
    variables="n", variable_kinds="nv", variable_scales="nv", bounds="nvv", start="nv", quadratic="nnv",
    groups="nn", group_scales="nv", linear="nnv", combinations="nnv", constants="nv", ranges="nv", multipliers="nv",
    elements="nn", element_variables="nnn", element_parameters="nnv", group_types="nn", group_parameters="nnv",
    uses="nnv", objective_bounds="nv",
)  # fmt: skip
LONGEST_LOOP = 100_000_000
SHORTEST_AT_ONCE = 16


class Passes(np.ndarray):
    """A parameter's values on all the passes of a loop. In an f-string it leaves its own bytes, between two marks."""

    MARK = "\ud800"  # Half of a character, which no name can hold.

    def __format__(self, _):
        return self.MARK + self.astype(np.int64).tobytes().decode("latin-1") + self.MARK

    @classmethod
    def spell(cls, template):
        """The names that such an f-string stands for."""
        parts = template.split(cls.MARK)
        names = itertools.repeat(parts[0])
        for indices, text in zip(parts[1::2], parts[2::2]):
            indices = np.frombuffer(indices.encode("latin-1"), np.int64).tolist()
            names = [f"{start}{index}{text}" for start, index in zip(names, indices)]
        return names


class Tables:
    """Each table is one flat list of its rows' fields. The rows of a loop that ran at once are a block beside it."""

    default = ""
    unchanged = np.nan

    def __init__(self, given):
        self.given = given
        self.reals = RealArrays()
        self.codes = defaultdict(itertools.count(1).__next__, {self.default: 0})  # A number for every name.
        self.spelled = {}
        self.blocks = {table: [] for table in TABLE_FIELDS}
        for table in TABLE_FIELDS:
            setattr(self, table, [])
        self.lists = [getattr(self, table) for table in TABLE_FIELDS]

    def at_once(self, indices):
        """Runs a loop whose passes do not depend on one another just once, with a vector for its index."""
        return indices if len(indices) < SHORTEST_AT_ONCE else self._one_pass(indices)

    def _one_pass(self, indices):
        lengths = list(map(len, self.lists))
        with np.errstate(all="ignore"):
            yield np.arange(indices.start, indices.stop, indices.step, dtype=float).view(Passes)
        for table, fields, length in zip(TABLE_FIELDS, self.lists, lengths):
            if len(fields) > length:
                block = np.empty((len(indices), len(fields) - length))
                for k, field in enumerate(fields[length:]):
                    block[:, k] = self._codes_of(field) if isinstance(field, str) else field
                del fields[length:]
                width = len(TABLE_FIELDS[table])
                self.blocks[table].append((length // width, block.reshape(-1, width)))

    def _codes_of(self, template):
        if Passes.MARK not in template:
            return self.codes[template]
        if template not in self.spelled:
            self.spelled[template] = self.encode(Passes.spell(template))
        return self.spelled[template]

    def encode(self, names):
        return np.fromiter(map(self.codes.__getitem__, names), float, len(names))

    def columns(self, table):
        """A table's columns, with each name as its code."""
        fields, kinds = getattr(self, table), TABLE_FIELDS[table]
        single = np.empty((len(fields) // len(kinds), len(kinds)))
        for k, kind in enumerate(kinds):
            single[:, k] = self.encode(fields[k :: len(kinds)]) if kind == "n" else fields[k :: len(kinds)]
        pieces, done = [], 0
        for position, block in self.blocks[table]:
            pieces += [single[done:position], block]
            done = position
        rows = np.concatenate([*pieces, single[done:]])
        return [column.astype(np.intp if kind == "n" else float) for column, kind in zip(rows.T, kinds)]


class RealArrays(dict):
    def __missing__(self, name):
        if Passes.MARK in name:
            return np.array([self[each] for each in Passes.spell(name)]).view(Passes)
        raise ValueError(f"the parameter {name} is not defined")


def parameter(s, position, default):
    return s.given[position - 1] if position <= len(s.given) else default


def known(value, name):
    if value != value:
        raise ValueError(f"the parameter {name} is not defined")
    return value


def span(first, last, step=1):
    if step == 0:
        raise ValueError("the increment of a loop is 0")
    if (last - first) / step >= LONGEST_LOOP:
        raise ValueError(f"a loop would run more than {LONGEST_LOOP} times")
    return range(first, last + (1 if step > 0 else -1), step)


def divide(a, b):
    if not (b.all() if type(b) is Passes else b):
        raise ValueError("a parameter is divided by zero")
    return a / b


def quotient(a, b):
    return truncated(divide(a, b))


def truncated(a):
    largest = float(np.abs(a).max()) if type(a) is Passes else abs(a)
    if not largest < 2**31:
        raise ValueError(f"{largest} is beyond the largest integer")
    return np.trunc(a) if type(a) is Passes else int(a)


def as_real(i):
    """In single precision, as the Fortran decoder does it. Problems with random data depend on that."""
    if type(i) is Passes:
        return i.astype(np.float32).astype(float) + 0.0
    return float(i) if abs(i) <= 2**24 else float(np.float32(i))


def apply(name, a):
    if type(a) is Passes:
        return np.array([apply(name, each) for each in a.tolist()]).view(Passes)
    try:
        return abs(a) if name == "abs" else getattr(math, name)(a)
    except OverflowError:
        return math.copysign(math.inf, a if name == "sinh" else 1)
    except ValueError:
        raise ValueError(f"{name} is not defined at {a}") from None


class Numbering:
    """Names, numbered in the order in which they first come. The default's number is -1."""

    UNKNOWN = -2

    def __init__(self, noun, declared, texts):
        self.noun, self.texts = noun, texts
        firsts = np.full(len(texts), -1)
        firsts[declared[::-1]] = np.arange(len(declared))[::-1]
        self.firsts = np.sort(firsts[firsts >= 0])
        self.codes, self.count = declared[self.firsts], len(self.firsts)
        self.numbers = np.full(len(texts), self.UNKNOWN)
        self.numbers[self.codes], self.numbers[0] = np.arange(self.count), -1

    def names(self):
        return self.texts[self.codes].astype(str)

    def find(self, wanted):
        places = self.numbers[wanted]
        if (places == self.UNKNOWN).any():
            raise ValueError(f"the {self.noun} {self.texts[wanted[places.argmin()]]} is not defined")
        return places

    def vector(self, wanted, values, default):
        """The last value given for each name, or else the last default."""
        places = self.find(wanted)
        result = np.full(self.count, np.append(default, values[places < 0])[-1])
        result[places[places >= 0]] = values[places >= 0]
        return result


def assemble(data, given):
    """The whole of a problem's data, at the given parameters."""
    values = read_parameters(data, given)
    try:
        s = Tables(values)
        data["set_up"](s)
        return {**data, **sort_rows(s, data)}
    except ValueError as error:
        settings = ", ".join(f"{name} = {value}" for name, value in zip(data["parameter_names"], values))
        raise ValueError(f"{data['name']} cannot be set up with {settings or 'its defaults'}: {error}") from None


def read_parameters(data, given):
    check_parameter_count(data, given)
    values = []
    for name, is_integer, entry in zip(data["parameter_names"], data["parameter_is_integer"], given):
        try:
            value = float(np.asarray(entry).item())
        except (TypeError, ValueError):
            value = np.nan
        if not (value.is_integer() and abs(value) < 2**31 if is_integer else math.isfinite(value)):
            wanted = "an integer below 2^31" if is_integer else "a finite number"
            raise ValueError(f"the parameter {name} of {data['name']} takes {wanted}, not {entry!r}")
        values.append(int(value) if is_integer else value)
    return values


def sort_rows(s, data):
    tables = {table: s.columns(table) for table in TABLE_FIELDS}
    code = s.codes.get
    texts = np.array(list(s.codes), dtype=object)
    declared = Numbering("variable", *tables["variables"], texts)
    # An element may bring in a variable of its own, which starts at 0.
    variables = Numbering("variable", np.append(declared.codes, tables["element_variables"][2]), texts)
    groups, elements = Numbering("group", tables["groups"][0], texts), Numbering("element", tables["elements"][0], texts)
    if not variables.count:
        raise ValueError("it has no variables")
    starts = tables["start"]
    is_multiplier = (groups.numbers[starts[0]] >= 0) & (declared.numbers[starts[0]] < 0)
    x0 = variables.vector(*(column[~is_multiplier] for column in starts), 0.0)
    x0[declared.count :] = 0
    multipliers = (np.append(own, more[is_multiplier]) for own, more in zip(tables["multipliers"], starts))

    kinds = tables["groups"][1][groups.firsts]
    is_le, is_eq, is_ge, is_objective = (kinds == code(kind, -1) for kind in ("<=", "==", ">=", "objective"))
    by_kind = [np.flatnonzero(is_kind) for is_kind in (is_le, is_eq, is_ge)]
    objgrps = np.flatnonzero(is_objective)
    congrps = np.concatenate(by_kind) if data["sorts_constraints"] else np.flatnonzero(~is_objective)
    ranges = as_bounds(np.abs(groups.vector(*tables["ranges"], np.inf)))
    xscale, gscale = variables.vector(*tables["variable_scales"], 1.0), groups.vector(*tables["group_scales"], 1.0)
    gconst = groups.vector(*tables["constants"], 0.0)
    y0 = groups.vector(*multipliers, 0.0)[congrps]
    weights = table_matrix(tables["uses"], groups, elements)
    linear = linear_part(tables, groups, variables)
    quadratic = table_matrix(tables["quadratic"], variables, variables)
    if not np.isfinite(joined([x0, y0, gconst, gscale, xscale, linear.data, weights.data, quadratic.data])).all():
        raise ValueError("a coefficient or a starting value is not finite")
    if not (gscale.all() and xscale.all()):
        raise ValueError("a scale is 0")
    if data["scales_variables"]:
        linear.data /= xscale[linear.indices]
    if quadratic.nnz:
        quadratic = tril(quadratic + triu(quadratic, 1).T, format="csr")

    sides, known_bounds = tables["objective_bounds"]
    known_bounds = {"lower": -np.inf, "upper": np.inf, **dict(zip(texts[sides], known_bounds))}
    objlower, objupper = as_bounds([known_bounds["lower"], known_bounds["upper"]]).tolist()
    xlower, xupper = variable_bounds(*tables["bounds"], variables)
    group_types = groups.vector(*tables["group_types"], 0)
    element_inputs = dict(variables=tables["element_variables"], parameters=tables["element_parameters"])
    element_inputs["variables"][2] = variables.find(element_inputs["variables"][2])
    element_types = tables["elements"][1][elements.firsts]
    return dict(
        n=variables.count, m=len(congrps), nob=len(objgrps), nle=len(by_kind[0]), neq=len(by_kind[1]),
        nge=len(by_kind[2]), objgrps=objgrps, congrps=congrps, objlower=objlower, objupper=objupper,
        x0=x0, xlower=xlower, xupper=xupper, xscale=xscale, y0=y0, gconst=gconst, gscale=gscale,
        xkind=variables.vector(*tables["variable_kinds"], 0).astype(np.intp), ckind=(is_eq + 2 * is_ge)[congrps],
        clower=np.where(is_le, 0.0 - ranges, 0.0)[congrps], cupper=np.where(is_ge, ranges, 0.0)[congrps],
        lincons=np.flatnonzero(((np.diff(weights.indptr) == 0) & (group_types == 0))[congrps]),
        xnames=variables.names(), grnames=groups.names(), enames=elements.names(),
        linear=linear, weights=weights, quadratic=quadratic,
        element_types=with_members(data["element_types"], element_types, elements, element_inputs, code),
        group_types=with_members(data["group_types"], group_types, groups, dict(parameters=tables["group_parameters"]), code),
    )  # fmt: skip


def as_bounds(values):
    values = np.array(values, dtype=float)
    return np.where(np.abs(values) >= 1e20, np.copysign(np.inf, values), values)


def variable_bounds(targets, lows, highs, variables):
    # While the bounds are still [0, inf), SIF takes either half of (-inf, 0] for the whole.
    is_half = (np.isnan(lows) & (highs == 0)) | ((lows == -np.inf) & np.isnan(highs))
    if is_half.any():
        lower, upper = {0: 0.0}, {0: np.inf}  # By code, where 0 is the default.
        for k, (name, low, high) in enumerate(zip(targets.tolist(), lows.tolist(), highs.tolist())):
            if is_half[k] and lower.get(name, lower[0]) == 0 and upper.get(name, upper[0]) == np.inf:
                lows[k], highs[k] = low, high = -np.inf, 0.0
            for side, bound in ((lower, low), (upper, high)):
                if not math.isnan(bound):
                    side[name] = bound
    sides = ((lows, ~np.isnan(lows), 0.0), (highs, ~np.isnan(highs), np.inf))
    return (as_bounds(variables.vector(targets[is_set], side[is_set], default)) for side, is_set, default in sides)


def table_matrix(table, rows, cols):
    return matrix(rows.find(table[0]), cols.find(table[1]), table[2], rows.count, cols.count)


def linear_part(tables, groups, variables):
    linear = added = table_matrix(tables["linear"], groups, variables)
    if len(tables["combinations"][0]):
        combinations = table_matrix(tables["combinations"], groups, groups)
        if triu(combinations).nnz:
            raise ValueError("a D card must make a new group out of earlier ones")
        while added.nnz:
            added = combinations @ added
            linear = linear + added
    linear.eliminate_zeros()
    return linear


def with_members(function_types, type_codes, owners, given, code):
    """The types that are in use, each with its members and their variables and parameters."""
    used, is_defined = [], type_codes == 0
    for kind in function_types:
        members = np.flatnonzero(type_codes == code(kind["name"], -1))
        if not len(members):
            continue
        is_defined[members] = True
        used.append({**kind, "members": members})
        for key, table in given.items():
            columns = [formal_values(table, name, code(name, -1), owners, members) for name in kind[f"formal_{key}"]]
            used[-1][key] = joined(columns).astype(np.intp if key == "variables" else float)
    if not is_defined.all():
        raise ValueError(f"the type {owners.texts[type_codes[is_defined.argmin()]]} has no usable definition")
    return used


def formal_values(table, formal, formal_code, owners, members):
    rows = np.flatnonzero(table[1] == formal_code)
    places, values = owners.find(table[0][rows]), table[2][rows]
    result = np.full(owners.count, np.nan)
    result[places] = values
    faulty = np.append(members[np.isnan(result[members])], places[result[places] != values])
    if len(faulty):
        raise ValueError(f"the {owners.noun} {owners.names()[faulty[0]]} needs one value for {formal}")
    return result[members]
