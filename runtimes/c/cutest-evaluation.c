/* ---- CUTEst: evaluations in the caller's order, with indices that count from 1 ---- */

/* Which calls to count. */
enum { F = 1 << F_CALLS, G = 1 << G_CALLS, H = 1 << H_CALLS, HV = 1 << PRODUCTS };
enum { C = 1 << C_CALLS, J = 1 << J_CALLS, CH = 1 << CH_CALLS };

OUTLINE void count_each(int kinds, int constraint_count) {
  for (int k = 0; kinds >> k; k++) cutest->calls[k] += (kinds >> k & 1) * (k < C_CALLS ? 1 : constraint_count);
}

INLINE void tally(int kinds) { count_each(kinds, M); }

INLINE const double *point(const double *x) { return inward(&cutest->variables, x, cutest->x); }

/* A copy of the caller's vector in our order. */
OUTLINE double *keep(const Order *order, const double *given, double *kept) {
  if (inward(order, given, kept) != kept) copy(kept, given, (size_t)order->count);
  return kept;
}

INLINE const double *jacobian_point(const double *x) {
  return cutest->jacobian_point = keep(&cutest->variables, x, cutest->jacobian_x);
}

/* Keeps what a later product with `goth` needs. Without y, the multipliers are 0. */
OUTLINE Workspace *set_hessian_point(const double *x, double weight, const double *y) {
  Workspace *w = cutest->w;
  cutest->jacobian_point = keep(&cutest->variables, x, w->x);
  if (y) keep(&cutest->constraints, y, w->y);
  else clear(w->y, M);
  w->weight = weight;
  cutest->has_hessian_point = true;
  cutest->is_prepared = false;
  return w;
}

/* The objective, and its gradient unless g is NULL. */
OUTLINE double eval_objective(const double *x, double *g) {
  if (!g) return objective(cutest->w, point(x));
  double *result = place_for(&cutest->variables, g, cutest->g);
  const double f = gradient(cutest->w, point(x), result);
  outward(&cutest->variables, result, g);
  return f;
}

OUTLINE void eval_constraints(const double *x, double *c) {
  double *result = place_for(&cutest->constraints, c, cutest->out);
  constraints(cutest->w, point(x), result);
  outward(&cutest->constraints, result, c);
}

/* Adds J'y to g. */
OUTLINE void add_constraint_gradients(const double *x, const double *y, double *g) {
  transposed_product(cutest->w, jacobian_point(x), inward(&cutest->constraints, y, cutest->y), cutest->out);
  for (int k = 0; k < N; k++) g[k] += cutest->out[cutest->variables.ours[k]];
}

OUTLINE double eval_lagrangian(const double *x, const double *y, double *g) {
  double value = eval_objective(x, g);
  eval_constraints(x, cutest->in);
  for (int k = 0; k < M; k++) value += y[k] * cutest->in[k];
  if (g) add_constraint_gradients(x, y, g);
  return value;
}

/* As in CUTEst, the entries follow the file's order of constraints, however those are numbered. */
OUTLINE void list_jacobian(void) {
  if (cutest->has_jacobian_indices) return;
  const Rows pattern = rows_of(cutest->w, JACOBIAN_START, JACOBIAN_COLS);
  const int *rows = array_of(cutest->w, FILE_ORDER);
  cutest->entries = new_order(NNZJ, cutest->orders + 2 * (N + M), NULL);
  for (int k = 0, next = 0; k < M; k++) {
    for (int slot = pattern.start[rows[k]]; slot < pattern.start[rows[k] + 1]; slot++, next++) {
      cutest->entries.ours[next] = slot;
      cutest->j_var[next] = cutest->variables.theirs[pattern.items[slot]] + 1;
      cutest->j_fun[next] = cutest->constraints.theirs[rows[k]] + 1;
    }
  }
  invert(&cutest->entries);
  cutest->has_jacobian_indices = true;
}

OUTLINE void copy_indices(int *target, const int *source, int count) {
  if (count > 0) memcpy(target, source, (size_t)count * sizeof *target);
}

/* With the gradient, n entries follow the Jacobian's, as those of function 0. */
OUTLINE void give_jacobian_indices(int *variables, int *functions, bool with_gradient) {
  list_jacobian();
  copy_indices(variables, cutest->j_var, NNZJ);
  copy_indices(functions, cutest->j_fun, NNZJ);
  for (int k = 0; with_gradient && k < N; k++) {
    variables[NNZJ + k] = k + 1;
    functions[NNZJ + k] = 0;
  }
}

/* c may be NULL. */
OUTLINE void eval_sparse_jacobian(const double *x, double *c, double *values) {
  list_jacobian();
  double *rows = c ? place_for(&cutest->constraints, c, cutest->out) : cutest->out;
  double *entries = place_for(&cutest->entries, values, cutest->j_values);
  jacobian(cutest->w, jacobian_point(x), rows, entries);
  if (c) outward(&cutest->constraints, rows, c);
  outward(&cutest->entries, entries, values);
}

/* By columns, which are `height` apart. c may be NULL. */
OUTLINE void eval_dense_jacobian(const double *x, double *c, bool transposed, int height, double *matrix) {
  list_jacobian();
  jacobian(cutest->w, jacobian_point(x), cutest->out, cutest->j_values);
  if (c) outward(&cutest->constraints, cutest->out, c);
  const size_t across = transposed ? 1 : (size_t)height, down = transposed ? (size_t)height : 1;
  for (int k = 0; k < (transposed ? M : N) && M > 0; k++)
    clear(matrix + (size_t)k * (size_t)height, transposed ? N : M);
  for (int k = 0; k < NNZJ; k++) {
    const size_t row = (size_t)cutest->j_fun[k] - 1, column = (size_t)cutest->j_var[k] - 1;
    matrix[row * down + column * across] = cutest->j_values[cutest->entries.ours[k]];
  }
}

/* The gradient of the objective, or of the Lagrangian if there is a y. */
OUTLINE void eval_gradient(const double *x, const double *y, double *g) {
  eval_objective(x, g);
  if (y) add_constraint_gradients(x, y, g);
}

OUTLINE void eval_jacobian_product(bool has_point, bool transposed, const double *x, const double *v, double *given) {
  const Order *from = transposed ? &cutest->constraints : &cutest->variables;
  const Order *to = transposed ? &cutest->variables : &cutest->constraints;
  const double *at = has_point ? cutest->jacobian_point : jacobian_point(x);
  double *result = place_for(to, given, cutest->out);
  (transposed ? transposed_product : jacobian_product)(cutest->w, at, inward(from, v, cutest->in), result);
  outward(to, result, given);
}

/* Evaluates all constraints as far as `wanted`, unless that is done, and returns our index for the caller's. */
OUTLINE int eval_row(int index, const double *x, int wanted) {
  const double *at = point(x);
  if (memcmp(at, cutest->row_x, N * sizeof *at)) {
    copy(cutest->row_x, at, N);
    cutest->rows_known = NOTHING;
  }
  if (cutest->rows_known < wanted) {
    if (wanted == VALUES) constraints(cutest->w, at, cutest->row_c);
    else jacobian(cutest->w, at, cutest->row_c, cutest->row_values);
    cutest->rows_known = wanted;
  }
  return cutest->constraints.ours[index - 1];
}

/* In all that follow, function 0 is the objective, and the others are the constraints. */

OUTLINE double eval_function(int index, const double *x, double *g) {
  if (index == 0) return eval_objective(x, g);
  const int row = eval_row(index, x, g ? SLOPES : VALUES);
  if (g) {
    const Rows pattern = rows_of(cutest->w, JACOBIAN_START, JACOBIAN_COLS);
    clear(g, N);
    for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
      g[cutest->variables.theirs[pattern.items[k]]] = cutest->row_values[k];
    }
  }
  return cutest->row_c[row];
}

OUTLINE Rows variables_of(int index) {
  if (index == 0) return rows_of(cutest->w, GRADIENT_START, GRADIENT_COLS);
  Rows pattern = rows_of(cutest->w, JACOBIAN_START, JACOBIAN_COLS);
  pattern.start += cutest->constraints.ours[index - 1];
  return pattern;
}

OUTLINE int gradient_size(int index) {
  const Rows own = variables_of(index);
  return own.start[1] - own.start[0];
}

OUTLINE void give_gradient_indices(int index, int *variables) {
  const Rows own = variables_of(index);
  for (int k = own.start[0]; k < own.start[1]; k++) *variables++ = cutest->variables.theirs[own.items[k]] + 1;
}

/* CUTEst clears all `length` values, and CUTEst.jl reads them. */
OUTLINE double eval_sparse_gradient(int index, const double *x, int length, double *values, int *variables) {
  const Rows own = variables_of(index);
  const double f = index ? cutest->row_c[eval_row(index, x, SLOPES)] : gradient(cutest->w, point(x), cutest->g);
  clear(values, (size_t)length);
  for (int k = own.start[0]; k < own.start[1]; k++) *values++ = index ? cutest->row_values[k] : cutest->g[own.items[k]];
  give_gradient_indices(index, variables);
  return f;
}

/* CUTEst gives the upper triangle. */
OUTLINE void list_hessian(void) {
  if (cutest->has_hessian_indices) return;
  give_positions(rows_of(cutest->w, HESSIAN_START, HESSIAN_COLS), N, cutest->h_row, cutest->h_col);
  for (int k = 0; k < NNZH; k++) {
    const int a = cutest->variables.theirs[cutest->h_row[k]] + 1, b = cutest->variables.theirs[cutest->h_col[k]] + 1;
    cutest->h_row[k] = a < b ? a : b;
    cutest->h_col[k] = a < b ? b : a;
  }
  cutest->has_hessian_indices = true;
}

OUTLINE void give_hessian_indices(int *rows, int *cols) {
  list_hessian();
  copy_indices(rows, cutest->h_row, NNZH);
  copy_indices(cols, cutest->h_col, NNZH);
}

OUTLINE void eval_hessian(const double *x, double weight, const double *y, double *values) {
  Workspace *w = set_hessian_point(x, weight, y);
  hessian(w, w->x, w->y, weight, values);
}

OUTLINE void eval_hessian_of(int index, const double *x) {
  Workspace *w = set_hessian_point(x, index == 0, NULL);
  if (index) w->y[cutest->constraints.ours[index - 1]] = 1;
  hessian(w, w->x, w->y, w->weight, cutest->h_values);
}

/* Spreads `h_values` over both triangles. */
OUTLINE void give_dense_hessian(int height, double *matrix) {
  list_hessian();
  for (int k = 0; k < N; k++) clear(matrix + (size_t)k * (size_t)height, N);
  for (int k = 0; k < NNZH; k++) {
    const size_t row = (size_t)cutest->h_row[k] - 1, column = (size_t)cutest->h_col[k] - 1;
    matrix[row + column * (size_t)height] = matrix[column + row * (size_t)height] = cutest->h_values[k];
  }
}

/*
 * Counts the Lagrangian's entries that join two variables of one function, and gives as many as fit in `length`.
 * Their values come from `h_values`, unless `values` is NULL.
 */
OUTLINE int give_hessian_of(int index, int length, double *values, int *rows, int *cols) {
  const Rows own = variables_of(index), pattern = rows_of(cutest->w, HESSIAN_START, HESSIAN_COLS);
  const int *x_traits = array_of(cutest->w, X_TRAITS), *c_traits = array_of(cutest->w, C_TRAITS);
  const int nonlinear = index ? NONLINEAR_IN_CONSTRAINTS : NONLINEAR_IN_OBJECTIVE;
  int count = 0;
  if (index && c_traits[cutest->constraints.ours[index - 1]] & IS_LINEAR) return 0;
  list_hessian();
  /* The variables ascend, so a row's columns are marked by the time it is reached. */
  for (int k = own.start[0]; k < own.start[1]; k++) {
    const int row = own.items[k];
    if (!(cutest->marks[row] = x_traits[row] & nonlinear)) continue;
    for (int slot = pattern.start[row]; slot < pattern.start[row + 1]; slot++) {
      if (!cutest->marks[pattern.items[slot]] || count++ >= length) continue;
      rows[count - 1] = cutest->h_row[slot];
      cols[count - 1] = cutest->h_col[slot];
      if (values) values[count - 1] = cutest->h_values[slot];
    }
  }
  for (int k = own.start[0]; k < own.start[1]; k++) cutest->marks[own.items[k]] = false;
  return count;
}

/* With `has_point`, x and y are not read, and what does not depend on v is computed only once. */
OUTLINE void eval_product(bool has_point, const double *x, double weight, const double *y, const double *v,
                          double *given) {
  Workspace *w = cutest->w;
  double *result = place_for(&cutest->variables, given, cutest->out);
  v = inward(&cutest->variables, v, cutest->in);
  if (has_point) {
    if (!cutest->is_prepared || w->weight != weight) {
      w->weight = weight;
      prepare_products(w);
    }
    cutest->is_prepared = true;
    repeat_product(w, v, result);
  } else {
    set_hessian_point(x, weight, y);
    hessian_product(w, w->x, w->y, weight, v, result);
  }
  outward(&cutest->variables, result, given);
}
