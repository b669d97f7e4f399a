# ---- Packed data ----


def numbers(text):
    """Reads a list in which 3(0 1) stands for 0 1 0 1 0 1."""
    *repeats, tail = text.split(")")
    pieces = []
    for repeat in repeats:
        head, pattern = (np.array(part.split(), dtype=float) for part in repeat.split("("))
        pieces += [head[:-1], np.tile(pattern, int(head[-1]))]
    return np.concatenate([*pieces, np.array(tail.split(), dtype=float)])


def integers(steps):
    return np.cumsum(numbers(steps)).astype(np.intp)


def names(prefixes, suffixes, patterns, counters):
    """Each name is a counter between the prefix and suffix of its pattern. A negative counter is left out."""
    pairs = zip(patterns.tolist(), counters.tolist())
    return np.array([f"{prefixes[k]}{counter if counter >= 0 else ''}{suffixes[k]}" for k, counter in pairs], dtype=str)


def matrix(rows, cols, values, height, width):
    return csr_matrix((values, (rows, cols)), shape=(height, width))


def scaling(factors):
    return diags(factors, format="csr") if len(factors) else csr_matrix((0, 0))


def picking(indices, width):
    """The matrix that takes a vector to its entries at `indices`."""
    return matrix(np.arange(len(indices)), indices, np.ones(len(indices)), len(indices), width)


def joined(arrays, dtype=float):
    return np.concatenate([np.empty(0, dtype), *(array.ravel() for array in arrays)])


def by_member(function_type, key):
    """A type's variables or parameters, with a column for each element or group."""
    return function_type[key].reshape(-1, len(function_type["members"]))
