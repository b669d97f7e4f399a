# ---- The conventions of S2MPJ, to the letter ----

export PB, PBM, s2mpj_eval, s2mpjlib_select

# A field that does not apply is empty.
Base.@kwdef mutable struct PB
    name::String
    sifpbname::String = ""
    n::Int = 0
    nob::Int = 0
    nle::Int = 0
    neq::Int = 0
    nge::Int = 0
    m::Int = 0
    lincons::Vector{Int} = []
    pbclass::String = ""
    x0::Vector{Float64} = []
    xlower::Vector{Float64} = []
    xupper::Vector{Float64} = []
    xscale::Vector{Float64} = []
    xtype::Vector{String} = []
    y0::Vector{Float64} = []
    clower::Vector{Float64} = []
    cupper::Vector{Float64} = []
    objlower::Float64 = -Inf
    objupper::Float64 = Inf
    xnames::Vector{String} = []
    cnames::Vector{String} = []
    objderlvl::Int = 2
    conderlvl::Vector{Int} = []
    ctypes::Vector{String} = []
    ranges::Vector{Float64} = []
end

Base.@kwdef mutable struct PBM
    name::String
    objgrps::Vector{Int} = []
    congrps::Vector{Int} = []
    A::Sparse = spzeros(0, 0)
    gconst::Vector{Float64} = []
    H::Sparse = spzeros(0, 0)
    enames::Vector{String} = []
    elftype::Vector{String} = []
    elvar::Vector{Vector{Int}} = []
    elpar::Vector{Vector{Float64}} = []
    gscale::Vector{Float64} = []
    grnames::Vector{String} = []
    grftype::Vector{String} = []
    grelt::Vector{Vector{Int}} = []
    grelw::Vector{Vector{Float64}} = []
    grpar::Vector{Vector{Float64}} = []
    efpar::Vector{Float64} = []
    gfpar::Vector{Float64} = []
    has_globs::Vector{Int} = [0, 0]
    objderlvl::Int = 2
    conderlvl::Vector{Int} = []
    call::Function = identity
    prepared::Any = nothing
end

PB(name::String) = PB(; name)
PBM(name::String) = PBM(; name)

function filled(record, fields)
    for key in propertynames(fields)
        setproperty!(record, key, getproperty(fields, key))
    end
    return record
end

function s2mpj_setup(entry, data, args)
    data = data.at_parameters(data, args[1:min(end, length(data.parameter_names))])
    for kind in vcat(data.element_types, data.group_types)
        kind.name = kind.function_name
    end
    pb, pbm = filled(PB(data.name), public_fields(data)), filled(PBM(data.name), structure_fields(data, entry))
    pbm.efpar, pbm.gfpar = data.efpar, data.gfpar
    pbm.has_globs = [!isempty(data.efpar), !isempty(data.gfpar)]
    pb.sifpbname == pb.name && (pb.sifpbname = "")
    (data.scales_variables == 1 || all(isone, pb.xscale)) && empty!(pb.xscale)
    all(isone, data.xkind) && empty!(pb.xtype)
    all(k -> data.ckind[k] == 2 || isinf(pb.ranges[k]), eachindex(pb.ranges)) && empty!(pb.ranges)
    pb.m == 0 && foreach(empty!, (pb.conderlvl, pbm.conderlvl))
    nnz(pbm.A) == 0 && (pbm.A = spzeros(0, 0))
    return pb, pbm
end

function s2mpj_eval(action::AbstractString, pbm::PBM, args...)
    lacks_objective = startswith(action, "f") && isempty(pbm.objgrps) && isempty(pbm.H)
    if lacks_objective || (startswith(action, "c") && isempty(pbm.congrps))
        return println("ERROR: problem $(pbm.name) has no $(lacks_objective ? "objective function" : "constraint")!")
    end
    results = evaluate(pbm.prepared, action, args)
    return length(results) == 1 ? results[1] : results
end

# An element or group function, called as NAME("eSQ", variables, index, nargout, pbm).
function type_function(kind, variables, index, nargout)
    is_element = hasproperty(kind, :range)
    combination = is_element ? Matrix(kind.range) : ones(1, 1)
    place = searchsorted(kind.members, index)
    if isempty(place) && !isempty(kind.parameters)
        throw(ArgumentError("$index is not of the type $(kind.name), so it has no parameters for it"))
    end
    inputs = combination * read_vector(variables, "the argument", size(combination, 2))
    f, g, h = evaluate_batches([make_batch(kind, isempty(place) ? (1:1) : place)], inputs, nargout - 1)
    nargout == 1 && return f[1]
    gradient = is_element ? transpose(combination) * g : g[1]
    nargout == 2 && return f[1], gradient
    is_element || return f[1], gradient, h[1] * h[2]^2
    hessian = Symmetric(Matrix(sparse(kind.hessian_rows, kind.hessian_cols, h, kind.arity, kind.arity)), :L)
    return f[1], gradient, transpose(combination) * hessian * combination
end

# `entry` is the problem's public function.
function s2mpj_act(entry, read_data, action, args)
    action == "setup" && return s2mpj_setup(entry, read_data(), args)
    place = findfirst(arg -> arg isa PBM, args)
    isnothing(place) && throw(ArgumentError("$(repr(action)) needs the pbm that $entry(\"setup\") returns"))
    pbm = args[place]
    pbm.call === entry || throw(ArgumentError("This pbm is that of $(pbm.name), not of $entry"))
    action in ("e_globs", "g_globs") && return pbm  # efpar and gfpar are set from the start.
    for kind in vcat(pbm.prepared.data.element_types, pbm.prepared.data.group_types)
        kind.name == action && return type_function(kind, args[1:3]...)
    end
    return s2mpj_eval(action, args...)
end

const SELECT_HELP = """
s2mpjlib_select(class, file) lists the problems whose classification matches a regular expression, in the file if given.
A classification looks like C-COOR2-AY-4-2. A dot in the place of n or m stands for any size. These names also work:
unconstrained, bound-constrained, fixed-variables, general-constraints, variable-n and variable-m."""

function s2mpjlib_select(wanted::AbstractString, file_name = nothing)
    wanted in ("help", "h") && return println(SELECT_HELP)
    classes = Dict(
        "unconstrained" => ".-..U", "bound-constrained" => ".-..B", "fixed-variables" => ".-..X",
        "general-constraints" => ".-..[LNQO]", "variable-n" => ".-.....-..-V", "variable-m" => ".-.....-..-[V0-9]+-V",
    )
    any_size = replace(replace(wanted, r"-\.$" => "-[V0-9]*"), r"^((?:[^-]*-){3})\.(?=-|$)" => s"\g<1>[V0-9]+")
    pattern = Regex("classification = \"(?:$(get(classes, wanted, any_size)))")
    listed = readlines(joinpath(@__DIR__, "list_of_julia_problems"))
    text = join(String["$name\n" for name in listed if occursin(pattern, read(joinpath(@__DIR__, "julia_problems", name), String))])
    isnothing(file_name) ? print(text) : write(file_name, text)
    return nothing
end
