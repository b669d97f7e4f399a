/*
 * ---- Evaluation through intermediates ----
 * The plans take the inputs (x, z), where each intermediate z is a function of x and of earlier ones. The tape holds
 * their slopes, and a sweep over it carries a derivative by the inputs to one by x, or back. The "inner" plans are
 * those of the intermediates that are not linear.
 */

enum { SIZE = N + INTERMEDIATES };
/* How far the workspace has got at the x that begins its inputs. */
enum { UNKNOWN, COMPLETED, TAPED };

INLINE double *vector(Workspace *w, int id) { return w->arrays[id]; }

OUTLINE const double *inputs_at(Workspace *w, const double *x) {
  array_of(w, INPUTS);
  double *inputs = vector(w, INPUTS);
  if (w->progress == UNKNOWN || memcmp(inputs, x, N * sizeof *x)) {
    copy(inputs, x, N);
    run_plan(w, COMPLETION, NULL, NULL, NULL, 0, inputs, NULL);
    w->progress = COMPLETED;
  }
  return inputs;
}

OUTLINE const double *tape_of(Workspace *w) {
  array_of(w, TAPE);
  double *tape = vector(w, TAPE), *slopes = vector(w, INNER_SLOPES);
  if (w->progress == TAPED) return tape;
  const int *to = array_of(w, TAPE_CHANGING), *from = array_of(w, TAPE_SLOPES);
  run_plan(w, INNER_JACOBIAN, vector(w, INPUTS), NULL, NULL, 0, slopes, NULL);
  for (int k = 0; k < ARRAYS[TAPE_CHANGING].length; k++) tape[to[k]] = slopes[from[k]];
  w->progress = TAPED;
  return tape;
}

/* Passes each intermediate's adjoint on to what it uses. An adjoint of 0 stops even an infinite slope. */
OUTLINE double *pull_back(Workspace *w, double *adjoints) {
  const double *tape = tape_of(w);
  const Rows rows = rows_of(w, TAPE_START, TAPE_COLS);
  for (int row = SIZE - 1; row >= N; row--) {
    const double adjoint = adjoints[row];
    if (adjoint == 0) continue;
    for (ptrdiff_t k = rows.start[row], end = rows.start[row + 1]; k < end; k++)
      adjoints[rows.items[k]] += adjoint * tape[k];
  }
  return adjoints;
}

/* Fills the tangents with v and then those of z, and returns whether they are finite. */
OUTLINE bool push_forward(Workspace *w, const double *v) {
  const double *tape = tape_of(w);
  const Rows rows = rows_of(w, TAPE_START, TAPE_COLS);
  double *tangents = vector(w, TANGENTS), probe = 0;
  copy(tangents, v, N);
  for (int row = N; row < SIZE; row++) {
    double sum = dot(rows, row, tape, tangents);
    /* A slope of 0, from a branch that is not taken, stops an infinite tangent. */
    if (sum != sum) {
      sum = 0;
      for (int k = rows.start[row]; k < rows.start[row + 1]; k++)
        sum += tape[k] == 0 ? 0 : tape[k] * tangents[rows.items[k]];
    }
    tangents[row] = sum;
    probe += 0 * sum;
  }
  return probe == 0;
}

/* A matrix times tangents that are not all finite. An entry of 0 stops them, which a plan's product cannot do. */
OUTLINE void multiply(Workspace *w, const Links *links, const double *values, double *out) {
  const Rows rows = rows_of(w, links->start, links->cols);
  const int *source = array_of(w, links->source);
  for (int row = 0; row + 1 < ARRAYS[links->start].length; row++) {
    out[row] = 0;
    for (int k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (values[source[k]] != 0) out[row] += values[source[k]] * vector(w, TANGENTS)[rows.items[k]];
    }
  }
}

/* The adjoints of the intermediates that are not linear, which weigh the inner plans. */
OUTLINE const double *inner_multipliers(Workspace *w, const double *y, double weight) {
  double *adjoints = vector(w, ADJOINTS), *addend = vector(w, ADDEND), *multipliers = vector(w, MULTIPLIERS), f;
  const int *curved = array_of(w, CURVED);
  if (ARRAYS[CURVED].length == 0) return multipliers;
  run_plan(w, TRANSPOSED_PRODUCT, vector(w, INPUTS), NULL, y, 0, adjoints, NULL);
  if (weight != 0) {
    run_plan(w, GRADIENT, vector(w, INPUTS), NULL, NULL, 0, &f, addend);
    for (int k = N; k < SIZE; k++) adjoints[k] += weight * addend[k];
  }
  pull_back(w, adjoints);
  for (int k = 0; k < ARRAYS[CURVED].length; k++) multipliers[k] = adjoints[curved[k]];
  return multipliers;
}

OUTLINE const double *hessian_by_inputs(Workspace *w, const double *y, double weight) {
  double *values = vector(w, HESSIAN_BY_INPUTS);
  run_plan(w, HESSIAN, vector(w, INPUTS), NULL, y, weight, values, NULL);
  run_plan(w, INNER_HESSIAN, vector(w, INPUTS), NULL, inner_multipliers(w, y, weight), 0, values + OUTER_ENTRIES, NULL);
  return values;
}

OUTLINE double objective(Workspace *w, const double *x) {
  double f;
  run_plan(w, OBJECTIVE, inputs_at(w, x), NULL, NULL, 0, &f, NULL);
  return f;
}

OUTLINE double gradient(Workspace *w, const double *x, double *g) {
  double f;
  run_plan(w, GRADIENT, inputs_at(w, x), NULL, NULL, 0, &f, vector(w, ADJOINTS));
  copy(g, pull_back(w, vector(w, ADJOINTS)), N);
  return f;
}

OUTLINE void constraints(Workspace *w, const double *x, double *c) {
  if (M > 0) run_plan(w, CONSTRAINTS, inputs_at(w, x), NULL, NULL, 0, c, NULL);
}

OUTLINE void jacobian(Workspace *w, const double *x, double *c, double *values) {
  if (M == 0) return;
  run_plan(w, JACOBIAN, inputs_at(w, x), NULL, NULL, 0, c, vector(w, JACOBIAN_BY_INPUTS));
  reduce(w, &JACOBIAN_ROUTE, tape_of(w), vector(w, JACOBIAN_BY_INPUTS), values);
}

OUTLINE void jacobian_product(Workspace *w, const double *x, const double *v, double *out) {
  const double *inputs = inputs_at(w, x);
  if (push_forward(w, v)) {
    run_plan(w, JACOBIAN_PRODUCT, inputs, vector(w, TANGENTS), NULL, 0, out, NULL);
  } else {
    run_plan(w, JACOBIAN, inputs, NULL, NULL, 0, out, vector(w, JACOBIAN_BY_INPUTS));
    multiply(w, &JACOBIAN_LINKS, vector(w, JACOBIAN_BY_INPUTS), out);
  }
}

OUTLINE void transposed_product(Workspace *w, const double *x, const double *y, double *out) {
  run_plan(w, TRANSPOSED_PRODUCT, inputs_at(w, x), NULL, y, 0, vector(w, ADJOINTS), NULL);
  copy(out, pull_back(w, vector(w, ADJOINTS)), N);
}

OUTLINE void hessian(Workspace *w, const double *x, const double *y, double weight, double *values) {
  inputs_at(w, x);
  if (NNZH > 0) reduce(w, &HESSIAN_ROUTE, tape_of(w), hessian_by_inputs(w, y, weight), values);
}

OUTLINE void hessian_product(Workspace *w, const double *x, const double *y, double weight, const double *v,
                             double *out) {
  const double *inputs = inputs_at(w, x), *tangents = vector(w, TANGENTS);
  double *product = vector(w, PRODUCT), *addend = vector(w, ADDEND);
  if (push_forward(w, v)) {
    run_plan(w, HESSIAN_PRODUCT, inputs, tangents, y, weight, product, NULL);
    run_plan(w, INNER_PRODUCT, inputs, tangents, inner_multipliers(w, y, weight), 0, addend, NULL);
    for (int k = 0; k < SIZE; k++) product[k] += addend[k];
  } else {
    multiply(w, &HESSIAN_LINKS, hessian_by_inputs(w, y, weight), product);
  }
  copy(out, pull_back(w, product), N);
}

/* The workspace keeps the inputs and the tape from one product to the next. */
OUTLINE void prepare_products(Workspace *w) {
  inputs_at(w, w->x);
  tape_of(w);
}
OUTLINE void repeat_product(Workspace *w, const double *v, double *out) {
  hessian_product(w, w->x, w->y, w->weight, v, out);
}
