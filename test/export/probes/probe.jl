# Answers the requests in requests.txt, a line each. See ../probe.ts.

using LinearAlgebra
using SparseArrays

flatten(result::Float64, v) = [result]
flatten(result::Vector{Float64}, v) = result
flatten(result::SparseMatrixCSC, v) = result * v
flatten(result::Vector{<:SparseMatrixCSC}, v) = [dot(v, hessian * v) for hessian in result]

function answer(command, name, words, state)
    if command == "setup"
        isdefined(Main, Symbol(name)) || Base.include(Main, abspath("$name.jl"))
        entry = Core.eval(Main, Symbol(name))
        state["pb"], state["pbm"] = Base.invokelatest(entry, "setup", parse.(Float64, words)...)
        return []
    elseif command == "let"
        state[name] = name == "I" ? Int[parse(Int, word) + 1 for word in words] : Float64[parse(Float64, word) for word in words]
        return []
    elseif command == "call"
        pbm = state["pbm"]
        results = pbm.call(String(name), pbm, [state[word] for word in words]...)
        return [flatten(result, state["v"]) for result in (results isa Tuple ? results : (results,))]
    end
    key = Symbol(name)
    field = getproperty(state[hasproperty(state["pb"], key) ? "pb" : "pbm"], key)
    command == "texts" && return [Int.(codeunits(text)) for text in (field isa String ? [field] : field)]
    command == "lists" && return field
    return [field isa SparseMatrixCSC ? field * state["v"] : field]
end

function main()
    state = Dict{String,Any}()
    for line in eachline("requests.txt")
        words = split(line)
        try
            # Each file that is included defines new methods, which only a call made in the latest world can see.
            parts = Base.invokelatest(answer, words[1], words[2], words[3:end], state)
            println("ok", join([" | " * join(part, " ") for part in parts]))
        catch failure
            println("error ", replace(sprint(showerror, failure), "\n" => " "))
        end
    end
end

main()
