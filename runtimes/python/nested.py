# ---- Nested formulas ----
#
# A shared or deep formula has intermediates z. Each is the value of a group over x and the levels of z before its own.
# Once z is known, all the kernels run as if it were part of x, and sweeps over the levels finish the chain rule.
# A sweep's vector has an entry for each of x, then z, then the groups that were asked for.


def stopped(stoppers, values):
    """The product, in which a zero on the left stops an infinity or a NaN on the right."""
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(stoppers == 0, 0.0, stoppers * values)


class Sweep:
    """The entries of a triangular matrix, sorted by the level of the place that they add to."""

    def __init__(self, targets, sources, bounds):
        self.order = np.argsort(targets, kind="stable")
        targets, self.sources = targets[self.order], sources[self.order]
        self.offsets = targets - bounds[np.searchsorted(bounds, targets, side="right") - 1]
        starts, bounds = np.searchsorted(targets, bounds).tolist(), bounds.tolist()
        self.levels = list(zip(bounds, bounds[1:], starts, starts[1:]))

    def run(self, entries, vector, backwards):
        entries = entries[self.order]
        is_finite = np.isfinite(entries).all()
        with np.errstate(invalid="ignore", over="ignore"):
            for low, high, first, last in reversed(self.levels) if backwards else self.levels:
                slopes, known = entries[first:last], vector[self.sources[first:last]]
                if backwards:
                    shares = known * slopes if is_finite else stopped(known, slopes)
                else:
                    shares = np.where(slopes == 0, 0.0, slopes * known)
                vector[low:high] += np.bincount(self.offsets[first:last], shares, high - low)
        return vector


class NestedGroupSet:
    def __init__(self, data, groups, quadratic=None):
        nesting = data["nesting"]
        self.data, self.count, self.quadratic = data, len(groups), quadratic
        self.n, self.width = data["n"], data["linear"].shape[1]
        self.lifted = lifted = GroupSet(data, np.concatenate([nesting["groups"], groups]))
        self.bounds = np.concatenate([[0], self.n + nesting["levels"], [self.width + self.count]])
        self.sums = hstack([data["linear"], data["weights"]], format="csr")[nesting["groups"]]
        self.constants = data["gconst"][nesting["groups"]]

        # The Jacobian of the groups' arguments, entry by entry, since a sparse product would drop those that are 0.
        linear, slopes = lifted.linear.tocoo(), lifted.slope_weights.tocoo()
        inputs = lifted.gather[slopes.col].tocoo()
        self.rows = self.n + np.concatenate([linear.row, slopes.row[inputs.row]]).astype(np.intp)
        self.cols = np.concatenate([linear.col, inputs.col]).astype(np.intp)
        self.linear_entries = linear.data
        self.slope_places, self.slope_factors = slopes.col[inputs.row], slopes.data[inputs.row] * inputs.data
        self.forward, self.backward = Sweep(self.rows, self.cols, self.bounds), Sweep(self.cols, self.rows, self.bounds)

    def expand(self, x, order):
        return NestedExpansion(self, x, order)

    def with_intermediates(self, x):
        """x and then z, computed level by level."""
        nesting, sums, n = self.data["nesting"], self.sums, self.n
        known = np.concatenate([x, np.zeros(sums.shape[1] - n)])  # x, z and the elements
        rows = np.repeat(np.arange(sums.shape[0]), np.diff(sums.indptr))
        types = [
            (kind["kernel"], kind["range"].toarray() if kind["has_range"] else None, self.width + kind["members"])
            + (by_member(kind, "variables"), by_member(kind, "parameters"))
            for kind in self.data["element_types"]
        ]
        levels, batches, starts = (nesting[key].tolist() for key in ("levels", "level_batches", "batch_starts"))
        with np.errstate(all="ignore"):
            for level, (low, high) in enumerate(zip(levels, levels[1:])):
                for batch in range(batches[level], batches[level + 1]):
                    kernel, combination, outputs, variables, parameters = types[nesting["batch_types"][batch]]
                    places = nesting["places"][starts[batch] : starts[batch + 1]]
                    v, f = known[variables[:, places]], np.empty(len(places))
                    kernel(0, v if combination is None else combination @ v, parameters[:, places], f, None, None)
                    known[outputs[places]] = f
                entries = slice(sums.indptr[low], sums.indptr[high])
                shares = sums.data[entries] * known[sums.indices[entries]]
                known[n + low : n + high] = np.bincount(rows[entries] - low, shares, high - low) - self.constants[low:high]
        return known[: self.width]


nested_group_set = NestedGroupSet


class NestedExpansion(Expansion):
    def __init__(self, groups, x, order):
        self.groups, self.x, self.order = groups, x, order
        with np.errstate(all="ignore"):
            self.lifted = Expansion(groups.lifted, groups.with_intermediates(x), order)
        own = slice(groups.width - groups.n, None)
        self.values = self.lifted.values[own]
        if order > 0:
            self.slopes = self.lifted.slopes[own]
            slopes = groups.slope_factors * self.lifted.element_slopes[groups.slope_places]
            self.entries = np.concatenate([groups.linear_entries, slopes])

    def product(self, v):
        return stopped(self.slopes, self._tangents(v)[self.groups.width :])

    def transposed_product(self, w):
        return self._adjoints(w)[: self.groups.n]

    def hessian_product(self, w, v):
        groups, lifted = self.groups, self.groups.lifted
        tangents = self._tangents(v)
        inner, outer = self._curvatures(w)
        seeds = np.zeros(len(tangents))
        reciprocals = self.lifted.reciprocals
        with np.errstate(all="ignore"):
            changes = tangents[groups.n + lifted.curved] * reciprocals * reciprocals
        seeds[groups.n + lifted.curved] = stopped(outer, changes)
        for first, second in ((lifted.left, lifted.right), (lifted.right, lifted.left)):
            seeds[: groups.width] += first.T @ stopped(inner, second @ tangents[: groups.width])
        product = groups.backward.run(self.entries, seeds, backwards=True)[: groups.n]
        return product if groups.quadratic is None else product + groups.quadratic @ v

    def _tangents(self, v):
        vector = np.concatenate([v, np.zeros(self.groups.bounds[-1] - len(v))])
        return self.groups.forward.run(self.entries, vector, backwards=False)

    def _adjoints(self, w):
        vector = np.concatenate([np.zeros(self.groups.width), stopped(w, self.slopes)])
        return self.groups.backward.run(self.entries, vector, backwards=True)

    def _curvatures(self, w):
        """The second derivatives of the elements and of the group functions, times their adjoints."""
        groups, lifted = self.groups, self.groups.lifted
        inner = stopped(lifted.curvature_weights.T @ self._adjoints(w)[groups.n :], self.lifted.element_curvatures)
        return inner, stopped(w[lifted.curved - (groups.width - groups.n)], self.lifted.curvatures)

    @cached_property
    def _gradients(self):
        """The gradient by x of every entry of a sweep's vector, as the rows of a matrix."""
        groups, bounds = self.groups, self.groups.bounds
        direct = matrix(groups.rows, groups.cols, self.entries, bounds[-1], bounds[-1])
        direct.eliminate_zeros()
        blocks = [identity(groups.n, format="csr")]
        for low, high in zip(bounds[1:], bounds[2:]):
            entries = slice(direct.indptr[low], direct.indptr[high])
            used, places = np.unique(direct.indices[entries], return_inverse=True)
            levels, firsts = np.unique(np.searchsorted(bounds, used, side="right") - 1, return_index=True)
            sources = [blocks[level][rows - bounds[level]] for level, rows in zip(levels, np.split(used, firsts[1:]))]
            starts = direct.indptr[low : high + 1] - direct.indptr[low]
            slopes = csr_matrix((direct.data[entries], places, starts), shape=(high - low, len(used)))
            blocks.append(slopes @ vstack([csr_matrix((0, groups.n)), *sources], format="csr"))
        return vstack(blocks, format="csr")

    @cached_property
    def _inner_jacobian(self):
        return self._gradients[self.groups.width :]

    def _hessian(self, w):
        groups, lifted = self.groups, self.groups.lifted
        inner, outer = self._curvatures(w)
        terms, curved = np.flatnonzero(inner), np.flatnonzero(outer)
        arguments = scaling(self.lifted.reciprocals[curved]) @ self._gradients[groups.n + lifted.curved[curved]]
        inputs = self._gradients[: groups.width]
        left, right = (vstack([side[terms] @ inputs, arguments], format="csr") for side in (lifted.left, lifted.right))
        return symmetric_sum(left, np.concatenate([inner[terms], outer[curved] / 2]), right)

    def _hessians(self):
        return [self._hessian(1.0 * (np.arange(self.groups.count) == i)) for i in range(self.groups.count)]
