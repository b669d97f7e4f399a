# ---- The interface of S2MPJ ----

function copy_fields(data, wanted)
    fields = Fields(Dict{Symbol,Any}(key => deepcopy(getproperty(data, key)) for key in wanted))
    fields.objderlvl = 2
    fields.conderlvl = [2]
    return fields
end

function public_fields(data)
    sizes = [:name, :sifpbname, :pbclass, :n, :m, :nob, :nle, :neq, :nge, :objlower, :objupper]
    pb = copy_fields(data, vcat(sizes, [:x0, :xlower, :xupper, :xscale, :xnames, :y0, :lincons]))
    if data.keeps_constraint_format == 1
        pb.ctypes, pb.ranges = ["<=", "==", ">="][data.ckind], data.clower + data.cupper
    else
        pb.clower, pb.cupper = copy(data.clower), copy(data.cupper)
    end
    letters = ["r", "i", "b"]
    pb.xtype = letters[data.xkind]
    pb.cnames = data.grnames[data.congrps]
    return pb
end

function structure_fields(data, entry)
    pbm = copy_fields(data, [:name, :objgrps, :congrps, :gconst, :gscale, :enames, :grnames])
    quadratic = data.quadratic + transposed(tril(data.quadratic, -1))
    pbm.A = copy(data.linear)
    pbm.H = nnz(quadratic) > 0 ? copy(quadratic) : spzeros(0, 0)

    elements, groups = length(data.enames), length(data.grnames)
    name_of = (kind, place) -> kind.name
    variables_of = (kind, place) -> by_member(kind, kind.variables)[place, :]
    parameters_of = (kind, place) -> by_member(kind, kind.parameters)[place, :]
    pbm.elftype = per_member(name_of, data.element_types, fill("", elements))
    pbm.elvar = per_member(variables_of, data.element_types, fill(Int[], elements))
    pbm.elpar = per_member(parameters_of, data.element_types, fill(Float64[], elements))
    pbm.grftype = per_member(name_of, data.group_types, fill("TRIVIAL", groups))
    pbm.grpar = per_member(parameters_of, data.group_types, fill(Float64[], groups))
    uses = transposed(data.weights)
    pbm.grelt = Vector{Int}[rowvals(uses)[nzrange(uses, group)] for group in 1:groups]
    pbm.grelw = Vector{Float64}[nonzeros(uses)[nzrange(uses, group)] for group in 1:groups]
    pbm.efpar = Float64[]
    pbm.gfpar = Float64[]
    pbm.call = entry

    objective = data.group_set(data, data.objgrps, quadratic)
    pbm.prepared = (data = data, objective = objective, constraints = data.group_set(data, data.congrps))
    return pbm
end

function per_member(entry_of, kinds, entries)
    for kind in kinds
        for (place, member) in enumerate(kind.members)
            entries[member] = entry_of(kind, place)
        end
    end
    return entries
end

function check_parameter_count(data, given)
    count = length(data.parameter_names)
    length(given) > count && throw(ArgumentError("$(data.name) has $count parameter(s), but was given $(length(given))"))
end

function read_vector(entries, name, needed)
    length(entries) == needed || throw(DimensionMismatch("$name has $(length(entries)) entries, but needs $needed"))
    return convert(Vector{Float64}, vec(collect(entries)))
end

function read_subset(data, subset)
    if !all(i -> i in 1:data.m, subset)
        throw(ArgumentError("I must hold constraint indices, which are whole numbers from 1 to m = $(data.m)"))
    end
    return data.group_set(data, data.congrps[convert(Vector{Int}, vec(collect(subset)))])
end

# For each action, the order of its derivatives and its arguments. With an I in its name it also takes I.
const ACTIONS = Dict(
    "fx" => (0, "x"), "fgx" => (1, "x"), "fgHx" => (2, "x"), "fHxv" => (2, "xv"),
    "cx" => (0, "x"), "cJx" => (1, "x"), "cJHx" => (2, "x"), "cJxv" => (1, "xv"), "cJtxv" => (1, "xw"),
    "Lxy" => (0, "xy"), "Lgxy" => (1, "xy"), "LgHxy" => (2, "xy"), "LHxyv" => (2, "xyv"),
)

function evaluate(prepared, action, args)
    data = prepared.data
    is_restricted = startswith(action, "cI") || startswith(action, "LI")
    family = is_restricted ? action[1:1] * action[3:end] : action
    haskey(ACTIONS, family) || throw(ArgumentError("$(data.name) has no action $(repr(action))"))
    order, labels = ACTIONS[family]
    usage = is_restricted ? labels * "I" : labels
    if length(args) != length(usage)
        listed = join(collect(usage), ", ")
        throw(ArgumentError("Call it as $(data.name)($(repr(action)), pbm, $listed)"))
    end

    constraints = is_restricted ? read_subset(data, args[end]) : prepared.constraints
    selected = length(constraints.scale)
    x = read_vector(args[1], "x", data.n)
    v = endswith(labels, "v") ? read_vector(args[length(labels)], "v", data.n) : Float64[]
    unit = ones(data.nob)
    family == "fHxv" && return (hessian_product(expand(prepared.objective, x, order), unit, v),)
    startswith(family, "f") && return total(expand(prepared.objective, x, order), unit)

    c = expand(constraints, x, order)
    family == "cJxv" && return (product(c, v),)
    family == "cJtxv" && return (transposed_product(c, read_vector(args[2], "w", selected)),)
    startswith(family, "c") && return each_group(c)

    f = expand(prepared.objective, x, order)
    y = data.m > 0 ? read_vector(args[2], "y", selected) : Float64[]
    family == "LHxyv" && return (hessian_product(f, unit, v) + hessian_product(c, y, v),)
    return map(+, total(f, unit), total(c, y))
end

# `entry` is the problem's public function.
function act(entry, read_data, action, args)
    if action == "setup"
        data = read_data()
        data = data.at_parameters(data, args)
        return public_fields(data), structure_fields(data, entry)
    end
    if isempty(args) || !(args[1] isa Fields) || !hasproperty(args[1], :prepared)
        throw(ArgumentError("The second argument must be the pbm that $entry(\"setup\") returns"))
    end
    results = evaluate(args[1].prepared, action, Base.tail(args))
    return length(results) == 1 ? results[1] : results
end
