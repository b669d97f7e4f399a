# ---- Setting up at any size ----
#
# set_up runs the SIF file's loops, and adds a row to a table for each card. Here the names in those rows are numbered,
# and the rows are sorted into vectors and matrices.

# The number of fields in a row of each table. A table is one flat list of its rows' fields.
const TABLE_WIDTHS = Dict(
    :variables => 1, :variable_kinds => 2, :variable_scales => 2, :bounds => 3, :start => 2, :quadratic => 3,
    :objective_bounds => 2, :groups => 2, :group_scales => 2, :linear => 3, :combinations => 3, :constants => 2,
    :ranges => 2, :multipliers => 2, :elements => 2, :element_variables => 3, :element_parameters => 3,
    :group_types => 2, :group_parameters => 3, :uses => 3,
)

struct SetupError <: Exception
    message::String
end

refuse(message) = throw(SetupError(message))

parameter(s, position, default) = position <= length(s.given) ? s.given[position] : default
known(value, name) = isnan(value) ? refuse("the parameter $name is not defined") : value
real_array(s, name) = get(() -> refuse("the parameter $name is not defined"), s.reals, name)
divide(a, b) = b == 0 ? refuse("a parameter is divided by zero") : a / b
quotient(a, b) = trunc(Int, divide(a, b))
truncated(a) = abs(a) < 2^31 ? trunc(Int, a) : refuse("$a is beyond the largest integer")

# In single precision, as the Fortran decoder does it. Problems with random data depend on that.
as_real(i) = Float64(Float32(i))

function span(first, last, step = 1)
    step == 0 && refuse("the increment of a loop is 0")
    (last - first) / step >= 1e8 && refuse("a loop would run more than 100000000 times")
    return first:step:last
end

function apply(name, a)
    result = try
        getfield(Base, Symbol(name))(a)
    catch failure
        failure isa DomainError ? NaN : rethrow()
    end
    return isnan(result) || (a == 0 && isinf(result)) ? refuse("$name is not defined at $a") : result
end

# The whole of a problem's data, at the given parameters.
function assemble(data, given)
    settings = read_parameters(data, given)
    s = Fields(Dict{Symbol,Any}(table => Any[] for table in keys(TABLE_WIDTHS)))
    s.given, s.default, s.unchanged, s.reals = settings, "", NaN, Dict{String,Float64}()
    try
        data.set_up(s)
        sort_rows!(data, s)
    catch failure
        failure isa SetupError || rethrow()
        listed = join(String["$name = $value" for (name, value) in zip(data.parameter_names, settings)], ", ")
        described = isempty(listed) ? "its defaults" : listed
        throw(ArgumentError("$(data.name) cannot be set up with $described: $(failure.message)"))
    end
    return data
end

function read_parameters(data, given)
    check_parameter_count(data, given)
    settings = Any[]
    for (name, flag, value) in zip(data.parameter_names, data.parameter_is_integer, given)
        is_integer = flag == 1
        if !(value isa Real && (is_integer ? isinteger(value) && abs(value) < 2^31 : isfinite(value)))
            wanted = is_integer ? "an integer below 2^31" : "a finite number"
            throw(ArgumentError("the parameter $name of $(data.name) takes $wanted, not $(repr(value))"))
        end
        push!(settings, is_integer ? Int(value) : Float64(value))
    end
    return settings
end

table_column(s, table, k) = (getproperty(s, table)::Vector{Any})[k:TABLE_WIDTHS[table]:end]
name_column(s, table, k) = convert(Vector{String}, table_column(s, table, k))
value_column(s, table, k) = convert(Vector{Float64}, table_column(s, table, k))

# Names, numbered in the order in which they first come, and the row in which each does.
struct Numbering
    noun::String
    names::Vector{String}
    firsts::Vector{Int}
    numbers::Dict{String,Int}
end

function Numbering(noun, declared)
    list = Numbering(noun, String[], Int[], Dict{String,Int}())
    for (k, name) in enumerate(declared)
        haskey(list.numbers, name) && continue
        push!(list.names, name)
        push!(list.firsts, k)
        list.numbers[name] = length(list.names)
    end
    return list
end

# The numbers of some names. That of the default is one past the last.
function find_names(list, wanted)
    unknown(name) = isempty(name) ? length(list.names) + 1 : refuse("the $(list.noun) $name is not defined")
    return Int[get(() -> unknown(name), list.numbers, name) for name in wanted]
end

# The last value given for each name, or else the last default.
function named_vector(list, wanted, entries, default)
    any(isnan, entries) && refuse("a value is not a number")
    result = push!(fill(NaN, length(list.names)), default)
    result[find_names(list, wanted)] = entries
    return replace!(result, NaN => pop!(result))
end

table_vector(s, table, list, default) = named_vector(list, name_column(s, table, 1), value_column(s, table, 2), default)

function table_matrix(s, table, down, across)
    rows, cols = find_names(down, name_column(s, table, 1)), find_names(across, name_column(s, table, 2))
    return sparse(rows, cols, value_column(s, table, 3), length(down.names), length(across.names))
end

as_bound(value) = abs(value) >= 1e20 ? copysign(Inf, value) : value

function sort_rows!(data, s)
    declared = Numbering("variable", name_column(s, :variables, 1))
    # An element may bring in a variable of its own, which starts at 0.
    variables = Numbering("variable", vcat(declared.names, name_column(s, :element_variables, 3)))
    groups = Numbering("group", name_column(s, :groups, 1))
    elements = Numbering("element", name_column(s, :elements, 1))
    isempty(variables.names) && refuse("it has no variables")
    starts, s.start = zip(name_column(s, :start, 1), value_column(s, :start, 2)), Any[]
    for (name, value) in starts
        push!(haskey(groups.numbers, name) && !haskey(declared.numbers, name) ? s.multipliers : s.start, name, value)
    end
    data.x0 = table_vector(s, :start, variables, 0.0)
    data.x0[(length(declared.names) + 1):end] .= 0
    data.xlower, data.xupper = variable_bounds(s, variables)
    data.xscale = table_vector(s, :variable_scales, variables, 1.0)
    data.xkind = Int[kind + 1 for kind in table_vector(s, :variable_kinds, variables, 0.0)]
    data.gscale = table_vector(s, :group_scales, groups, 1.0)
    data.gconst = table_vector(s, :constants, groups, 0.0)

    kinds = Int[findfirst(==(kind), ("<=", "==", ">=", "objective")) for kind in name_column(s, :groups, 2)[groups.firsts]]
    of_kind(kind) = findall(==(kind), kinds)
    data.objgrps = of_kind(4)
    data.congrps = congrps = data.sorts_constraints == 1 ? vcat(of_kind(1), of_kind(2), of_kind(3)) : findall(<(4), kinds)
    data.ckind = kinds[congrps]
    data.n, data.m = length(variables.names), length(congrps)
    data.nle, data.neq, data.nge, data.nob = Int[length(of_kind(kind)) for kind in 1:4]
    data.y0 = table_vector(s, :multipliers, groups, 0.0)[congrps]
    ranges = table_vector(s, :ranges, groups, Inf)
    data.clower = Float64[kinds[group] == 1 ? 0.0 - as_bound(abs(ranges[group])) : 0.0 for group in congrps]
    data.cupper = Float64[kinds[group] == 3 ? as_bound(abs(ranges[group])) : 0.0 for group in congrps]
    pushfirst!(s.objective_bounds, "lower", -Inf, "upper", Inf)
    sides = Numbering("bound", ["lower", "upper"])
    data.objlower, data.objupper = map(as_bound, table_vector(s, :objective_bounds, sides, 0.0))

    data.weights = table_matrix(s, :uses, groups, elements)
    data.linear = linear_part(s, groups, variables)
    quadratic = table_matrix(s, :quadratic, variables, variables)
    data.quadratic = dropzeros!(tril(quadratic) + transposed(triu(quadratic, 1)))
    entries = vcat(nonzeros(data.linear), nonzeros(data.weights), nonzeros(quadratic))
    is_finite = all(isfinite, vcat(data.x0, data.y0, data.gconst, data.gscale, data.xscale, entries))
    is_finite || refuse("a coefficient or a starting value is not finite")
    any(iszero, vcat(data.gscale, data.xscale)) && refuse("a scale is 0")
    if data.scales_variables == 1
        nonzeros(data.linear) ./= data.xscale[findnz(data.linear)[2]]
    end

    type_names = push!(name_column(s, :group_types, 2), "")
    last_row = Float64(length(type_names))
    type_rows = named_vector(groups, name_column(s, :group_types, 1), collect(1:(last_row - 1)), last_row)
    group_types = type_names[convert(Vector{Int}, type_rows)]
    is_linear = map(isempty, group_types)
    is_linear[rowvals(data.weights)] .= false
    data.lincons = findall(is_linear[congrps])
    data.xnames, data.grnames, data.enames = variables.names, groups.names, elements.names
    data.group_types = with_members(data.group_types, group_types)
    add_inputs!(data.group_types, :parameters, s, :group_parameters, groups, value_column(s, :group_parameters, 3))
    data.element_types = kinds_used = with_members(data.element_types, name_column(s, :elements, 2)[elements.firsts])
    add_inputs!(kinds_used, :parameters, s, :element_parameters, elements, value_column(s, :element_parameters, 3))
    bound = find_names(variables, name_column(s, :element_variables, 3))
    add_inputs!(kinds_used, :variables, s, :element_variables, elements, bound)
end

function variable_bounds(s, variables)
    # The last entry of each list is the default. NaN stands for a bound that follows it.
    lower, upper = push!(fill(NaN, length(variables.names)), 0.0), push!(fill(NaN, length(variables.names)), Inf)
    present(side, j) = isnan(side[j]) ? side[end] : side[j]
    places = find_names(variables, name_column(s, :bounds, 1))
    for (j, low, high) in zip(places, value_column(s, :bounds, 2), value_column(s, :bounds, 3))
        # While the bounds are still [0, Inf), SIF takes either half of (-Inf, 0] for the whole.
        if isnan(low) != isnan(high) && (low == -Inf || high == 0) && present(lower, j) == 0 && present(upper, j) == Inf
            lower[j], upper[j] = -Inf, 0.0
        end
        isnan(low) || (lower[j] = low)
        isnan(high) || (upper[j] = high)
    end
    return map(side -> Float64[as_bound(present(side, j)) for j in eachindex(variables.names)], (lower, upper))
end

function linear_part(s, groups, variables)
    combinations = table_matrix(s, :combinations, groups, groups)
    nnz(triu(combinations)) > 0 && refuse("a D card must make a new group out of earlier ones")
    linear = added = table_matrix(s, :linear, groups, variables)
    while nnz(combinations) > 0 && nnz(added) > 0
        added = combinations * added
        linear = linear + added
    end
    return dropzeros!(linear)
end

# The types that are in use, each with its members.
function with_members(kinds, type_names)
    undefined = setdiff(type_names, String[kind.name for kind in kinds], [""])
    isempty(undefined) || refuse("the type $(undefined[1]) has no usable definition")
    for kind in kinds
        kind.members = findall(==(kind.name), type_names)
    end
    return Any[kind for kind in kinds if !isempty(kind.members)]
end

# Gives each type its members' variables or parameters.
function add_inputs!(kinds, key, s, table, owners, entries::Vector{T}) where {T}
    complain(owner, formal) = refuse("the $(owners.noun) $(owners.names[owner]) needs one value for $formal")
    given = Dict{Tuple{Int,String},T}()
    places, formals = find_names(owners, name_column(s, table, 1)), name_column(s, table, 2)
    for (owner, formal, value) in zip(places, formals, entries)
        get!(given, (owner, formal), value) == value || complain(owner, formal)
    end
    for kind in kinds
        inputs = T[]
        for formal::String in getproperty(kind, Symbol(:formal_, key)), owner in kind.members::Vector{Int}
            push!(inputs, get(() -> complain(owner, formal), given, (owner, formal)))
        end
        setproperty!(kind, key, inputs)
    end
end
