# ---- Sets of groups ----

# Some of the elements or groups of one type.
struct Batch
    kernel::Function
    arity::Int
    curvature_count::Int
    count::Int
    parameters::Matrix{Float64}
end

# Those at `places` in the type's list of members.
function make_batch(kind, places)
    parameters = by_member(kind, kind.parameters)[places, :]
    return Batch(kind.kernel, kind.arity, length(kind.hessian_rows), length(places), parameters)
end

# A list of groups and just the elements that they use, so that a NaN elsewhere cannot reach them.
function group_set(data, indices, quadratic = spzeros(data.n, data.n))
    group_batches = Batch[]
    curved = Int[]
    # A group's kernel gives F'' as c * r^2, by a column of c and one of r, since F'' alone could underflow.
    is_reciprocal = Bool[]
    for kind in data.group_types
        members::Vector{Int} = kind.members
        positions = findall(group -> !isempty(searchsorted(members, group)), indices)
        isempty(positions) && continue
        places = Int[searchsortedfirst(members, group) for group in indices[positions]]
        push!(group_batches, make_batch(kind, places))
        append!(curved, positions)
        append!(is_reciprocal, fill(false, length(positions)), fill(true, length(positions)))
    end
    groups = (
        linear = data.linear[indices, :],
        constant = data.gconst[indices],
        scale = data.gscale[indices],
        quadratic = quadratic,
        group_batches = group_batches,
        curved = curved,
        curvature_places = findall(!, is_reciprocal),
        reciprocal_places = findall(is_reciprocal),
    )
    return merge(groups, element_set(data, data.weights[indices, :]))
end

function element_set(data, weights)
    element_batches = Batch[]
    width = size(data.linear, 2)
    gathers = Sparse[spzeros(0, width)]
    members, slope_owners, curvature_owners, rows, cols = Int[], Int[], Int[], Int[], Int[]

    for kind in data.element_types
        places = findall(element -> !isempty(nzrange(weights, element)), kind.members)
        isempty(places) && continue
        batch = make_batch(kind, places)
        push!(element_batches, batch)
        variables = picking(vec(by_member(kind, kind.variables)[places, :]), width)
        push!(gathers, kron(kind.range, scaling(ones(batch.count))) * variables)
        inputs = reshape(collect(1:(batch.count * batch.arity)) .+ length(slope_owners), batch.count, batch.arity)
        append!(rows, vec(inputs[:, kind.hessian_rows]))
        append!(cols, vec(inputs[:, kind.hessian_cols]))
        append!(members, kind.members[places])
        append!(slope_owners, repeat(kind.members[places], batch.arity))
        append!(curvature_owners, repeat(kind.members[places], batch.curvature_count))
    end

    gather = vcat(gathers...)  # From x to the inputs of the kernels.
    scatter = transposed(gather)
    # Hessians are built as half + half', from the lower triangles, so diagonal entries count half.
    shares = Float64[row == col ? 0.5 : 1.0 for (row, col) in zip(rows, cols)]
    return (
        element_batches = element_batches,
        gather = gather,
        value_weights = weights[:, members],
        slope_weights = weights[:, slope_owners],
        curvature_weights = weights[:, curvature_owners] * scaling(shares),
        left = scatter[:, rows],
        right = scatter[:, cols],
    )
end

# ---- Evaluation ----

# The type parameter has Julia compile this loop for each kernel.
function run_kernel(kernel::K, order, v, p, f, g, h) where {K}
    for i in eachindex(f)
        kernel(order, view(v, i, :), view(p, i, :), view(f, i), view(g, i, :), view(h, i, :))
    end
end

# The values, first and second derivatives of all the batches, each end to end, as the inputs are.
function evaluate_batches(batches, inputs, order)
    results, slopes, curvatures = Float64[], Float64[], Float64[]
    done = 0
    for batch in batches
        v = reshape(inputs[(done + 1):(done + batch.count * batch.arity)], batch.count, batch.arity)
        f = zeros(batch.count)
        g = zeros(batch.count, order > 0 ? batch.arity : 0)
        h = zeros(batch.count, order > 1 ? batch.curvature_count : 0)
        run_kernel(batch.kernel, order, v, batch.parameters, f, g, h)
        append!(results, f)
        append!(slopes, vec(g))
        append!(curvatures, vec(h))
        done += length(v)
    end
    return results, slopes, curvatures
end

# A set of groups at one point, with derivatives up to `order`. Below, w has a weight for each group.
function expand(groups, x, order)
    curved, scale = groups.curved, groups.scale
    elements, element_slopes, element_curvatures = evaluate_batches(groups.element_batches, groups.gather * x, order)
    a = groups.linear * x + groups.value_weights * elements - groups.constant
    outer, outer_slopes, outer_curvatures = evaluate_batches(groups.group_batches, a[curved], order)
    a[curved] = outer
    slopes = ones(length(a))
    if order > 0
        slopes[curved] = outer_slopes
    end
    return (
        groups = groups,
        x = x,
        order = order,
        element_slopes = element_slopes,
        element_curvatures = element_curvatures,
        values = a ./ scale,
        slopes = slopes ./ scale,
        curvatures = order > 1 ? outer_curvatures[groups.curvature_places] ./ scale[curved] : Float64[],
        reciprocals = order > 1 ? outer_curvatures[groups.reciprocal_places] : Float64[],
    )
end

# The value, gradient and Hessian of the weighted sum, as far as the order goes.
function total(at, w)
    quadratic = at.groups.quadratic
    slope = quadratic * at.x
    value = dot(w, at.values) + (nnz(quadratic) > 0 ? dot(at.x, slope) / 2 : 0.0)
    at.order == 0 && return (value,)
    gradient = transposed_product(at, w) + slope
    at.order == 1 && return (value, gradient)
    return (value, gradient, weighted_hessian(at, w) + quadratic)
end

product(at, v) = at.slopes .* push(at, v)
transposed_product(at, w) = pull(at, w .* at.slopes)

function weighted_hessian(at, w)
    left, right, coefficients = hessian_terms(at, inner_jacobian(at))
    return symmetric_sum(left, coefficients * w, right)
end

# The values, Jacobian and Hessians of the groups, as far as the order goes.
function each_group(at)
    at.order == 0 && return (at.values,)
    inner = inner_jacobian(at)
    jacobian = scaling(at.slopes) * inner
    at.order == 1 && return (at.values, jacobian)
    left, right, coefficients = hessian_terms(at, inner)
    hessians = Sparse[]
    for i in eachindex(at.values)
        terms, factors = findnz(coefficients[:, i])
        push!(hessians, symmetric_sum(left[:, terms], factors, right[:, terms]))
    end
    return (at.values, jacobian, hessians)
end

function hessian_product(at, w, v)
    groups = at.groups
    outer = zeros(length(w))
    outer[groups.curved] = at.curvatures .* ((w .* push(at, v))[groups.curved] .* at.reciprocals) .* at.reciprocals
    inner = at.element_curvatures .* (transpose(groups.curvature_weights) * (w .* at.slopes))
    below = groups.left * (inner .* (transpose(groups.right) * v))
    above = groups.right * (inner .* (transpose(groups.left) * v))
    return pull(at, outer) + below + above + groups.quadratic * v
end

# The Jacobian of a.
inner_jacobian(at) = at.groups.linear + at.groups.slope_weights * scaling(at.element_slopes) * at.groups.gather

# The Jacobian of a, times v.
push(at, v) = at.groups.linear * v + at.groups.slope_weights * (at.element_slopes .* (at.groups.gather * v))

# The transposed Jacobian of a, times w.
function pull(at, w)
    groups = at.groups
    inputs = at.element_slopes .* (transpose(groups.slope_weights) * w)
    return transpose(groups.linear) * w + transpose(groups.gather) * inputs
end

# Group i's Hessian is symmetric_sum(left, coefficients[:, i], right).
function hessian_terms(at, jacobian)
    groups = at.groups
    gradients = transposed(jacobian)[:, groups.curved] * scaling(at.reciprocals)
    inner = scaling(at.element_curvatures) * transposed(groups.curvature_weights) * scaling(at.slopes)
    outer = scaling(at.curvatures ./ 2) * picking(groups.curved, length(at.values))
    return hcat(groups.left, gradients), hcat(groups.right, gradients), vcat(inner, outer)
end

function symmetric_sum(left, coefficients, right)
    half = left * scaling(coefficients) * transposed(right)
    return half + transposed(half)
end
