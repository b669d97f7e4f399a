# ---- Packed data ----

# Named fields that can be read and set, as the data, pb and pbm are.
struct Fields
    entries::Dict{Symbol,Any}
end

record(entries) = Fields(Dict{Symbol,Any}(entries))
Base.getproperty(fields::Fields, key::Symbol) = getfield(fields, :entries)[key]
Base.setproperty!(fields::Fields, key::Symbol, value) = setindex!(getfield(fields, :entries), value, key)
Base.propertynames(fields::Fields, private::Bool = false) = sort(collect(keys(getfield(fields, :entries))))
Base.show(io::IO, fields::Fields) = print(io, fields.name, " with the fields ", join(propertynames(fields), ", "))

floats(text) = Float64[parse(Float64, word) for word in split(text)]

# Reads a list in which 3(0 1) stands for 0 1 0 1 0 1.
function numbers(text)
    result = Float64[]
    for piece in split(text, ')')
        parts = split(piece, '(')
        append!(result, floats(parts[1]))
        if length(parts) == 2
            times = Int(pop!(result))
            append!(result, repeat(floats(parts[2]), times))
        end
    end
    return result
end

integers(steps) = cumsum(convert(Vector{Int}, numbers(steps)))

# Each name is a counter between the prefix and suffix of its pattern. A negative counter is left out.
function names(prefixes, suffixes, patterns, counters)
    return String[string(prefixes[k], counter < 0 ? "" : counter, suffixes[k]) for (k, counter) in zip(patterns, counters)]
end

matrix(rows, cols, entries, height, width) = sparse(rows, cols, entries, height, width)

function scaling(factors)
    n = length(factors)
    return sparse(collect(1:n), collect(1:n), factors, n, n)
end

# The matrix that takes a vector to its entries at `indices`.
function picking(indices, width)
    height = length(indices)
    return sparse(collect(1:height), indices, ones(height), height, width)
end

transposed(a) = copy(transpose(a))

# A type's variables or parameters, with a row for each element or group.
by_member(kind, entries) = reshape(entries, length(kind.members), div(length(entries), length(kind.members)))
