# ---- A problem of one size ----


def check_parameters(data, given):
    """The data, if the given parameters are those that they were exported at."""
    check_parameter_count(data, given)
    exported = data["parameter_values"].tolist()
    wanted = [float(value) for value in given] + exported[len(given) :]
    if wanted == exported:
        return data

    def flags(values):
        settings = zip(data["parameter_names"], values)
        return "".join(f" --param {name}={repr(value).removesuffix('.0')}" for name, value in settings)

    raise ValueError(
        f"{data['name']} was exported with{flags(exported)}. For other values, export it again: "
        f"{data['command']}{flags(wanted)}"
    )
