# ---- Setting up at any size ----
#
# set_up runs the SIF file's loops, and adds a row to a table for each card. Here the names in those rows are numbered,
# and the rows are sorted into vectors and matrices.

# The number of fields in a row of each table.
TABLE_WIDTHS = dict(
    variables=1, variable_kinds=2, variable_scales=2, bounds=3, start=2, quadratic=3, objective_bounds=2,
    groups=2, group_scales=2, linear=3, combinations=3, constants=2, ranges=2, multipliers=2,
    elements=2, element_variables=3, element_parameters=3, group_types=2, group_parameters=3, uses=3,
)  # fmt: skip
LONGEST_LOOP = 100_000_000


class Tables:
    """Each table is one flat list of its rows' fields."""

    default = ""
    unchanged = np.nan

    def __init__(self, given):
        self.given = given
        self.reals = RealArrays()
        for table in TABLE_WIDTHS:
            setattr(self, table, [])

    def columns(self, table):
        fields, width = getattr(self, table), TABLE_WIDTHS[table]
        return [fields[k::width] for k in range(width)]


class RealArrays(dict):
    def __missing__(self, name):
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
    if b == 0:
        raise ValueError("a parameter is divided by zero")
    return a / b


def quotient(a, b):
    return int(divide(a, b))


def truncated(a):
    if not abs(a) < 2**31:
        raise ValueError(f"{a} is beyond the largest integer")
    return int(a)


def as_real(i):
    """In single precision, as the Fortran decoder does it. Problems with random data depend on that."""
    return float(i) if abs(i) <= 2**24 else float(np.float32(i))


def apply(name, a):
    try:
        return abs(a) if name == "abs" else getattr(math, name)(a)
    except OverflowError:
        return math.copysign(math.inf, a if name == "sinh" else 1)
    except ValueError:
        raise ValueError(f"{name} is not defined at {a}") from None


class Numbering:
    """Names, numbered in the order in which they first come. The default's number is -1."""

    def __init__(self, noun, declared):
        self.noun = noun
        self.names = list(dict.fromkeys(declared))
        self.count = len(self.names)
        self.numbers = dict(zip(self.names, range(self.count)))
        self.numbers[Tables.default] = -1

    def find(self, wanted):
        try:
            return np.fromiter(map(self.numbers.__getitem__, wanted), np.intp, len(wanted))
        except KeyError as missing:
            raise ValueError(f"the {self.noun} {missing.args[0]} is not defined") from None

    def vector(self, wanted, values, default):
        """The last value given for each name, or else the last default."""
        places = self.find(wanted)
        values = np.asarray(values, dtype=float)
        result = np.full(self.count, np.append(default, values[places < 0])[-1])
        result[places[places >= 0]] = values[places >= 0]
        return result

    def first_of(self, declared, values):
        return np.array(values, dtype=str)[np.unique(self.find(declared), return_index=True)[1]]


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
    declared = Numbering("variable", s.variables)
    # An element may bring in a variable of its own, which starts at 0.
    variables = Numbering("variable", declared.names + s.columns("element_variables")[2])
    groups, elements = Numbering("group", s.columns("groups")[0]), Numbering("element", s.columns("elements")[0])
    if not variables.count:
        raise ValueError("it has no variables")
    for name, value in zip(*s.columns("start")):
        if name not in declared.numbers and name in groups.numbers:
            s.multipliers += name, value
    starts = [row for row in zip(*s.columns("start")) if row[0] in declared.numbers or row[0] not in groups.numbers]
    x0 = variables.vector([name for name, _ in starts], [value for _, value in starts], 0)
    x0[declared.count :] = 0

    kinds = groups.first_of(*s.columns("groups"))
    by_kind = [np.flatnonzero(kinds == kind) for kind in ("<=", "==", ">=")]
    objgrps = np.flatnonzero(kinds == "objective")
    congrps = np.concatenate(by_kind) if data["sorts_constraints"] else np.flatnonzero(kinds != "objective")
    ranges = as_bounds(np.abs(groups.vector(*s.columns("ranges"), np.inf)))
    xscale, gscale = variables.vector(*s.columns("variable_scales"), 1), groups.vector(*s.columns("group_scales"), 1)
    gconst = groups.vector(*s.columns("constants"), 0)
    y0 = groups.vector(*s.columns("multipliers"), 0)[congrps]
    weights = table_matrix(s, "uses", groups, elements)
    linear = linear_part(s, groups, variables)
    quadratic = table_matrix(s, "quadratic", variables, variables)
    if not np.isfinite(joined([x0, y0, gconst, gscale, xscale, linear.data, weights.data, quadratic.data])).all():
        raise ValueError("a coefficient or a starting value is not finite")
    if not (gscale.all() and xscale.all()):
        raise ValueError("a scale is 0")
    if data["scales_variables"]:
        linear.data /= xscale[linear.indices]

    group_types = types_of_groups(s, groups)
    known_bounds = {"lower": -np.inf, "upper": np.inf, **dict(zip(*s.columns("objective_bounds")))}
    objlower, objupper = as_bounds([known_bounds["lower"], known_bounds["upper"]]).tolist()
    xlower, xupper = variable_bounds(s, variables)
    element_inputs = dict(variables=inputs(s, "element_variables", elements, variables.find))
    element_inputs["parameters"] = inputs(s, "element_parameters", elements, np.array)
    group_inputs = dict(parameters=inputs(s, "group_parameters", groups, np.array))
    return dict(
        n=variables.count, m=len(congrps), nob=len(objgrps), nle=len(by_kind[0]), neq=len(by_kind[1]),
        nge=len(by_kind[2]), objgrps=objgrps, congrps=congrps, objlower=objlower, objupper=objupper,
        x0=x0, xlower=xlower, xupper=xupper, xscale=xscale, y0=y0, gconst=gconst, gscale=gscale,
        xkind=variables.vector(*s.columns("variable_kinds"), 0).astype(np.intp),
        ckind=((kinds == "==") + 2 * (kinds == ">="))[congrps],
        clower=np.where(kinds == "<=", 0.0 - ranges, 0.0)[congrps],
        cupper=np.where(kinds == ">=", ranges, 0.0)[congrps],
        lincons=np.flatnonzero(((np.diff(weights.indptr) == 0) & (group_types == ""))[congrps]),
        xnames=np.array(variables.names, dtype=str), grnames=np.array(groups.names, dtype=str),
        enames=np.array(elements.names, dtype=str),
        linear=linear, weights=weights, quadratic=tril(quadratic + triu(quadratic, 1).T, format="csr"),
        element_types=with_members(data["element_types"], elements.first_of(*s.columns("elements")), elements, element_inputs),
        group_types=with_members(data["group_types"], group_types, groups, group_inputs),
    )  # fmt: skip


def as_bounds(values):
    values = np.array(values, dtype=float)
    return np.where(np.abs(values) >= 1e20, np.copysign(np.inf, values), values)


def variable_bounds(s, variables):
    # The last entry of each list is the default. None stands for a bound that follows it.
    lower, upper = [None] * variables.count + [0.0], [None] * variables.count + [np.inf]
    targets, lows, highs = s.columns("bounds")
    for j, low, high in zip(variables.find(targets).tolist(), lows, highs):
        sets_lower, sets_upper = low == low, high == high
        # While the bounds are still [0, inf), SIF takes either half of (-inf, 0] for the whole.
        if sets_lower != sets_upper and (low == -np.inf or high == 0):
            if (lower[-1] if lower[j] is None else lower[j]) == 0:
                if (upper[-1] if upper[j] is None else upper[j]) == np.inf:
                    lower[j], upper[j] = -np.inf, 0.0
        if sets_lower:
            lower[j] = low
        if sets_upper:
            upper[j] = high
    return (as_bounds([side[-1] if bound is None else bound for bound in side[:-1]]) for side in (lower, upper))


def table_matrix(s, table, rows, cols):
    row_names, col_names, values = s.columns(table)
    return matrix(rows.find(row_names), cols.find(col_names), np.array(values, dtype=float), rows.count, cols.count)


def linear_part(s, groups, variables):
    combinations = table_matrix(s, "combinations", groups, groups)
    if triu(combinations).nnz:
        raise ValueError("a D card must make a new group out of earlier ones")
    linear = added = table_matrix(s, "linear", groups, variables)
    while combinations.nnz and added.nnz:
        added = combinations @ added
        linear = linear + added
    linear.eliminate_zeros()
    return linear


def types_of_groups(s, groups):
    """Each group's type, or "" if its function is the identity."""
    targets, types = s.columns("group_types")
    return np.array([*types, ""])[groups.vector(targets, range(len(types)), len(types)).astype(np.intp)]


def inputs(s, table, owners, convert):
    """For each formal name, the elements or groups that have a value for it, and those values."""
    owner_names, formals, values = s.columns(table)
    places, values, formal_names = owners.find(owner_names), convert(values), Numbering("name", formals)
    order = np.argsort(formal_names.find(formals), kind="stable")
    ends = np.cumsum(np.bincount(formal_names.find(formals), minlength=formal_names.count))
    return {name: (places[rows], values[rows]) for name, rows in zip(formal_names.names, np.split(order, ends))}


def with_members(function_types, type_names, owners, given):
    """The types that are in use, each with its members and their variables and parameters."""
    undefined = set(type_names.tolist()) - {"", *(kind["name"] for kind in function_types)}
    if undefined:
        raise ValueError(f"the type {min(undefined)} has no usable definition")
    used = []
    for kind in function_types:
        members = np.flatnonzero(type_names == kind["name"])
        if not len(members):
            continue
        used.append({**kind, "members": members})
        for key, by_formal in given.items():
            columns = [formal_values(formal, by_formal, owners, members) for formal in kind[f"formal_{key}"]]
            used[-1][key] = joined(columns).astype(np.intp if key == "variables" else float)
    return used


def formal_values(formal, by_formal, owners, members):
    places, values = by_formal.get(formal, (members[:0], np.empty(0)))
    result = np.full(owners.count, np.nan)
    result[places] = values
    faulty = np.append(members[np.isnan(result[members])], places[result[places] != values])
    if len(faulty):
        raise ValueError(f"the {owners.noun} {owners.names[faulty[0]]} needs one value for {formal}")
    return result[members]
