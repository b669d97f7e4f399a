# ---- Nested formulas ----
#
# A shared or deep formula has intermediates z. Each is the value of a group over x and the levels of z before its own.
# Once z is known, all the kernels run as if it were part of x, and sweeps over the levels finish the chain rule.
# A sweep's vector has an entry for each of x, then z, then the groups that were asked for.

struct NestedGroups
    data::Fields
    lifted::Any
    n::Int
    width::Int
    scale::Vector{Float64}
    quadratic::Sparse
    sums::Sparse
    # The Jacobian of the groups' arguments, sorted by row. An entry is its factor, times an element's slope if it has
    # a place among those. A sparse product would drop the entries that are 0.
    rows::Vector{Int}
    cols::Vector{Int}
    factors::Vector{Float64}
    slope_places::Vector{Int}
end

function nested_group_set(data, indices, quadratic = spzeros(data.n, data.n))
    definitions = data.nesting.groups
    lifted = group_set(data, vcat(definitions, indices))
    linear_rows, linear_cols, coefficients = findnz(lifted.linear)
    slope_rows, slope_places, weights = findnz(lifted.slope_weights)
    slope_cols, uses, shares = findnz(transposed(lifted.gather)[:, slope_places])
    rows = data.n .+ vcat(linear_rows, slope_rows[uses])
    order = sortperm(rows)
    sums = transposed(hcat(data.linear, data.weights))[:, definitions]
    return NestedGroups(
        data, lifted, data.n, size(data.linear, 2), data.gscale[indices], quadratic, sums, rows[order],
        vcat(linear_cols, slope_cols)[order], vcat(coefficients, weights[uses] .* shares)[order],
        vcat(zero(linear_rows), slope_places[uses])[order],
    )
end

# The product, in which a zero on the left stops an infinity or a NaN on the right.
stopped(stopper, value) = stopper == 0 ? 0.0 : stopper * value

# x and then z, computed level by level.
function with_intermediates(groups, x)
    nesting, sums, n = groups.data.nesting, groups.sums, groups.n
    levels::Vector{Int}, batches::Vector{Int}, starts::Vector{Int} = nesting.levels, nesting.level_batches, nesting.batch_starts
    types::Vector{Int}, places::Vector{Int} = nesting.batch_types, nesting.places
    constants::Vector{Float64} = groups.data.gconst[nesting.groups]
    kinds = Any[
        (kind.kernel, kind.has_range == 1 ? kind.range : nothing, groups.width .+ kind.members,
         by_member(kind, kind.variables), by_member(kind, kind.parameters)) for kind in groups.data.element_types
    ]
    known = vcat(x, zeros(size(sums, 1) - n))  # x, z and the elements
    for level in 1:(length(levels) - 1)
        for batch in (batches[level] + 1):batches[level + 1]
            run_elements!(known, kinds[types[batch]], places[(starts[batch] + 1):starts[batch + 1]])
        end
        for k in (levels[level] + 1):levels[level + 1]
            for entry in nzrange(sums, k)
                known[n + k] += nonzeros(sums)[entry] * known[rowvals(sums)[entry]]
            end
            known[n + k] -= constants[k]
        end
    end
    return known[1:groups.width]
end

function run_elements!(known, (kernel, combination, outputs, variables, parameters), places)
    v, f, none = known[variables[places, :]], zeros(length(places)), zeros(length(places), 0)
    run_kernel(kernel, 0, isnothing(combination) ? v : v * transposed(combination), parameters[places, :], f, none, none)
    known[outputs[places]] = f
end

struct NestedExpansion
    groups::NestedGroups
    x::Vector{Float64}
    order::Int
    lifted::Any
    values::Vector{Float64}
    slopes::Vector{Float64}
    entries::Vector{Float64}
end

function expand(groups::NestedGroups, x, order)
    lifted = expand(groups.lifted, with_intermediates(groups, x), order)
    own = (groups.width - groups.n + 1):length(lifted.values)
    entries = order > 0 ? groups.factors .* vcat(1.0, lifted.element_slopes)[groups.slope_places .+ 1] : Float64[]
    return NestedExpansion(groups, x, order, lifted, lifted.values[own], lifted.slopes[own], entries)
end

function tangents(at, v)
    vector = vcat(v, zeros(at.groups.width + length(at.values) - length(v)))
    for (row, col, entry) in zip(at.groups.rows, at.groups.cols, at.entries)
        vector[row] += stopped(entry, vector[col])
    end
    return vector
end

function sweep_back!(at, vector)
    for k in reverse(eachindex(at.entries))
        vector[at.groups.cols[k]] += stopped(vector[at.groups.rows[k]], at.entries[k])
    end
    return vector
end

adjoints(at, w) = sweep_back!(at, vcat(zeros(at.groups.width), stopped.(w, at.slopes)))
product(at::NestedExpansion, v) = stopped.(at.slopes, tangents(at, v)[(at.groups.width + 1):end])
transposed_product(at::NestedExpansion, w) = adjoints(at, w)[1:at.groups.n]

# The second derivatives of the elements and of the group functions, times their adjoints.
function weighted_curvatures(at, w)
    groups, lifted = at.groups, at.groups.lifted
    inner = stopped.(transpose(lifted.curvature_weights) * adjoints(at, w)[(groups.n + 1):end], at.lifted.element_curvatures)
    return inner, stopped.(w[lifted.curved .- (groups.width - groups.n)], at.lifted.curvatures)
end

function hessian_product(at::NestedExpansion, w, v)
    groups, lifted = at.groups, at.groups.lifted
    changes = tangents(at, v)
    inputs = changes[1:groups.width]
    inner, outer = weighted_curvatures(at, w)
    below = lifted.left * stopped.(inner, transpose(lifted.right) * inputs)
    above = lifted.right * stopped.(inner, transpose(lifted.left) * inputs)
    reciprocals = at.lifted.reciprocals
    seeds = vcat(below + above, zeros(length(w)))
    seeds[groups.n .+ lifted.curved] = stopped.(outer, changes[groups.n .+ lifted.curved] .* reciprocals .* reciprocals)
    return sweep_back!(at, seeds)[1:groups.n] + groups.quadratic * v
end

# The gradient by x of every entry of a sweep's vector, as the columns of a matrix.
function all_gradients(at)
    (; n, width, rows, cols) = at.groups
    starts, variables, slopes = collect(1:(n + 1)), collect(1:n), ones(n)
    sums, is_touched, touched = zeros(n), falses(n), Int[]
    k = 1
    for row in (n + 1):(width + length(at.values))
        while k <= length(rows) && rows[k] == row
            for entry in (at.entries[k] == 0 ? (1:0) : (starts[cols[k]]:(starts[cols[k] + 1] - 1)))
                is_touched[variables[entry]] || push!(touched, variables[entry])
                is_touched[variables[entry]] = true
                sums[variables[entry]] += at.entries[k] * slopes[entry]
            end
            k += 1
        end
        for j in sort!(touched)
            push!(variables, j)
            push!(slopes, sums[j])
            sums[j], is_touched[j] = 0.0, false
        end
        empty!(touched)
        push!(starts, length(variables) + 1)
    end
    return Sparse(n, length(starts) - 1, starts, variables, slopes)
end

function weighted_hessian(at::NestedExpansion, w, gradients = all_gradients(at))
    groups, lifted = at.groups, at.groups.lifted
    inner, outer = weighted_curvatures(at, w)
    terms, curved = findall(!iszero, inner), findall(!iszero, outer)
    inputs = gradients[:, 1:groups.width]
    sums = gradients[:, groups.n .+ lifted.curved[curved]] * scaling(at.lifted.reciprocals[curved])
    left, right = hcat(inputs * lifted.left[:, terms], sums), hcat(inputs * lifted.right[:, terms], sums)
    return symmetric_sum(left, vcat(inner[terms], outer[curved] ./ 2), right)
end

function each_group(at::NestedExpansion)
    at.order == 0 && return (at.values,)
    gradients = all_gradients(at)
    jacobian = dropzeros!(scaling(at.slopes)) * transposed(gradients[:, (at.groups.width + 1):end])
    at.order == 1 && return (at.values, jacobian)
    unit(i) = Float64[k == i for k in eachindex(at.values)]
    return (at.values, jacobian, Sparse[weighted_hessian(at, unit(i), gradients) for i in eachindex(at.values)])
end
