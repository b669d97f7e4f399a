# ---- Evaluation ----


class Batch:
    """Some of the elements or groups of one type: those at `columns` in its list of members."""

    def __init__(self, function_type, columns):
        self.kernel = function_type["kernel"]
        self.arity = function_type["arity"]
        self.curvature_count = len(function_type["hessian_rows"])
        self.count = len(columns)
        self.parameters = np.ascontiguousarray(by_member(function_type, "parameters")[:, columns])

    def evaluate(self, inputs, order):
        f = np.empty(self.count)
        g = np.empty((self.arity if order > 0 else 0, self.count))
        h = np.empty((self.curvature_count if order > 1 else 0, self.count))
        self.kernel(order, inputs.reshape(self.arity, self.count), self.parameters, f, g, h)
        return f, g, h


def evaluate_batches(batches, inputs, order):
    """The values, first and second derivatives of all the batches, each end to end, as the inputs are."""
    results, start = [], 0
    # Both sides of a conditional are computed, so a warning could be about the side that is not used.
    with np.errstate(all="ignore"):
        for batch in batches:
            end = start + batch.arity * batch.count
            results.append(batch.evaluate(inputs[start:end], order))
            start = end
    return (joined(result[k] for result in results) for k in range(3))


class GroupSet:
    """A list of groups and just the elements that they use, so that a NaN elsewhere cannot reach them."""

    def __init__(self, data, groups, quadratic=None):
        self.count = len(groups)
        self.linear = data["linear"][groups]
        self.constant = data["gconst"][groups]
        self.scale = data["gscale"][groups]
        self.quadratic = quadratic
        self._batch_groups(data["group_types"], groups)
        self._batch_elements(data["element_types"], data["weights"][groups])

    def expand(self, x, order):
        return Expansion(self, x, order)

    def _batch_groups(self, group_types, groups):
        self.group_batches, curved = [], []
        for group_type in group_types:
            positions = np.flatnonzero(np.isin(groups, group_type["members"]))
            if len(positions):
                curved.append(positions)
                self.group_batches.append(Batch(group_type, np.searchsorted(group_type["members"], groups[positions])))
        self.curved = joined(curved, np.intp)
        # A group's kernel gives F'' as c * r^2, by a row of c and one of r, since F'' alone could underflow.
        self.is_reciprocal = joined((np.repeat([False, True], len(positions)) for positions in curved), bool)

    def _batch_elements(self, element_types, weights):
        n = self.linear.shape[1]
        is_used = np.zeros(weights.shape[1], dtype=bool)
        is_used[weights.indices] = True
        self.element_batches, gathers, start = [], [csr_matrix((0, n))], 0
        members, slope_owners, curvature_owners, rows, cols = [], [], [], [], []

        for element_type in element_types:
            columns = np.flatnonzero(is_used[element_type["members"]])
            if not len(columns):
                continue
            batch = Batch(element_type, columns)
            self.element_batches.append(batch)
            variables = picking(by_member(element_type, "variables")[:, columns].ravel(), n)
            gathers.append(kron(element_type["range"], identity(batch.count), format="csr") @ variables)
            members.append(element_type["members"][columns])
            slope_owners.append(np.tile(members[-1], batch.arity))
            curvature_owners.append(np.tile(members[-1], batch.curvature_count))
            inputs = start + np.arange(batch.arity * batch.count).reshape(batch.arity, batch.count)
            rows.append(inputs[element_type["hessian_rows"]])
            cols.append(inputs[element_type["hessian_cols"]])
            start += inputs.size

        self.gather = vstack(gathers, format="csr")  # From x to the inputs of the kernels.
        self.value_weights = weights[:, joined(members, np.intp)]
        self.slope_weights = weights[:, joined(slope_owners, np.intp)]
        # Hessians are built as half + half.T, from the lower triangles, so diagonal entries count half.
        rows, cols = joined(rows, np.intp), joined(cols, np.intp)
        shares = scaling(np.where(rows == cols, 0.5, 1.0))
        self.curvature_weights = weights[:, joined(curvature_owners, np.intp)] @ shares
        self.left, self.right = self.gather[rows], self.gather[cols]
        self.transposes = (self.linear.T, self.gather.T, self.slope_weights.T)


group_set = GroupSet


class Expansion:
    """A set of groups at one point, with derivatives up to `order`. In its methods, w has a weight for each group."""

    def __init__(self, groups, x, order):
        self.groups, self.x, self.order = groups, x, order
        elements, self.element_slopes, self.element_curvatures = evaluate_batches(
            groups.element_batches, groups.gather @ x, order
        )
        a = groups.linear @ x + groups.value_weights @ elements - groups.constant
        a[groups.curved], slopes, curvatures = evaluate_batches(groups.group_batches, a[groups.curved], order)
        self.values = a / groups.scale
        if order > 0:
            self.slopes = 1 / groups.scale
            self.slopes[groups.curved] *= slopes
        if order > 1:
            self.curvatures = curvatures[~groups.is_reciprocal] / groups.scale[groups.curved]
            self.reciprocals = curvatures[groups.is_reciprocal]

    def total(self, w):
        """The value, gradient and Hessian of the weighted sum, as far as the order goes."""
        results = [float(np.sum(w * self.values))]
        if self.order > 0:
            results.append(self.transposed_product(w))
        if self.order > 1:
            results.append(self._hessian(w))
        if self.groups.quadratic is None:
            return results
        slope = self.groups.quadratic @ self.x
        return [a + b for a, b in zip(results, [float(self.x @ slope) / 2, slope, self.groups.quadratic])]

    def each(self):
        """The values, Jacobian and Hessians of the groups, as far as the order goes."""
        results = [self.values]
        if self.order > 0:
            results.append(tidy(scaling(self.slopes) @ self._inner_jacobian))
        if self.order > 1:
            results.append(self._hessians())
        return results

    def product(self, v):
        return self.slopes * self._push(v)

    def transposed_product(self, w):
        return self._pull(w * self.slopes)

    def hessian_product(self, w, v):
        groups = self.groups
        outer = np.zeros(groups.count)
        outer[groups.curved] = self.curvatures * ((w * self._push(v))[groups.curved] * self.reciprocals) * self.reciprocals
        inner = self.element_curvatures * (groups.curvature_weights.T @ (w * self.slopes))
        product = self._pull(outer)
        product += groups.left.T @ (inner * (groups.right @ v)) + groups.right.T @ (inner * (groups.left @ v))
        return product if groups.quadratic is None else product + groups.quadratic @ v

    @cached_property
    def _inner_jacobian(self):
        """The Jacobian of a."""
        groups = self.groups
        return groups.linear + groups.slope_weights @ scaling(self.element_slopes) @ groups.gather

    def _push(self, v):
        """The Jacobian of a, times v."""
        groups = self.groups
        return groups.linear @ v + groups.slope_weights @ (self.element_slopes * (groups.gather @ v))

    def _pull(self, w):
        """The transposed Jacobian of a, times w."""
        linear, gather, slope_weights = self.groups.transposes
        return linear @ w + gather @ (self.element_slopes * (slope_weights @ w))

    def _hessian(self, w):
        left, right, coefficients = self._hessian_terms()
        return symmetric_sum(left, coefficients.T @ w, right)

    def _hessians(self):
        left, right, coefficients = self._hessian_terms()
        return [symmetric_sum(left[row.indices], row.data, right[row.indices]) for row in coefficients]

    def _hessian_terms(self):
        """Group i's Hessian is symmetric_sum(left, coefficients[i], right)."""
        groups = self.groups
        gradients = scaling(self.reciprocals) @ self._inner_jacobian[groups.curved]
        inner = scaling(self.slopes) @ groups.curvature_weights @ scaling(self.element_curvatures)
        outer = picking(groups.curved, groups.count).T @ scaling(self.curvatures / 2)
        return (
            vstack([groups.left, gradients], format="csr"),
            vstack([groups.right, gradients], format="csr"),
            hstack([inner, outer], format="csr"),
        )


def symmetric_sum(left, coefficients, right):
    if not len(coefficients):
        return csr_matrix((left.shape[1], left.shape[1]))
    half = left.T @ (scaling(coefficients) @ right)
    return tidy(half + half.T)


def tidy(sparse):
    sparse = sparse.tocsr()
    sparse.sort_indices()
    return sparse
