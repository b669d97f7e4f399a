# ---- A problem of one size ----

# The data, if the given parameters are those that they were exported at.
function check_parameters(data, given)
    check_parameter_count(data, given)
    exported = data.parameter_values
    wanted = Float64[k <= length(given) ? given[k] : exported[k] for k in eachindex(exported)]
    wanted == exported && return data
    advice = "For other values, export it again: " * data.command * parameter_flags(data, wanted)
    throw(ArgumentError("$(data.name) was exported with$(parameter_flags(data, exported)). $advice"))
end

function parameter_flags(data, settings)
    texts = String[replace(string(value), r"\.0$" => "") for value in settings]
    return join(String[" --param $name=$text" for (name, text) in zip(data.parameter_names, texts)])
end
