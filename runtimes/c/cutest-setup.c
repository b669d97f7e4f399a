/* ---- CUTEst: its one problem, and the order in which its caller sees things ---- */

#include <stdio.h>
#include <time.h>

enum { OK, NO_MEMORY, BAD_ARGUMENT };
/* The counters, in the order of the report. Those of constraints count each constraint. */
enum { F_CALLS, G_CALLS, H_CALLS, PRODUCTS, C_CALLS, J_CALLS, CH_CALLS, COUNTERS };
/* How much is known of the constraints at `row_x`. */
enum { NOTHING, VALUES, SLOPES };

/* The caller's entry k is our entry ours[k], and our entry i is the caller's entry theirs[i]. */
typedef struct {
  int count, *ours, *theirs;
  bool moves;
} Order;

typedef struct {
  Workspace *w;
  Order variables, constraints, entries;
  int nonlinear_in_objective, nonlinear_in_constraints;
  double calls[COUNTERS], setup_time[2], ready_at[2];

  /* Where derivatives were last evaluated, for goth and gotj. That of the Hessian is the workspace's x and y. */
  const double *jacobian_point;
  bool has_hessian_point, is_prepared;
  /* The routines for one constraint tend to be called for each in turn, so all are evaluated once and kept. */
  int rows_known;
  double row_x[N + 1], row_c[M + 1], row_values[NNZJ + 1];

  /* The matrices' indices as the caller sees them, which are listed when first asked for. */
  bool has_jacobian_indices, has_hessian_indices;
  int j_var[NNZJ + 1], j_fun[NNZJ + 1], h_row[NNZH + 2], h_col[NNZH + 2];

  int orders[2 * ((size_t)N + M + NNZJ) + 1];
  bool marks[N + 1];
  double x[N + 1], jacobian_x[N + 1], y[M + 1], in[N + M + 1], out[N + M + 1], g[N + 1];
  double j_values[NNZJ + 1], h_values[NNZH + 2];
} Cutest;

static Cutest *cutest;
/* CUTEst reports errors unless its unit for messages is 0 or less. */
static bool is_quiet;

OUTLINE int refuse(int status, const char *routine, const char *reason) {
  if (!is_quiet) fprintf(stderr, " ** %s: %s\n", routine, reason);
  return status;
}

OUTLINE bool is_short(const char *routine, const char *argument, int given, double needed) {
  if (given >= needed) return false;
  if (!is_quiet) fprintf(stderr, " ** %s: %s is %d, and must be at least %.0f\n", routine, argument, given, needed);
  return true;
}

/* Processor time, and time on the clock. C99 itself gives the second only in whole seconds. */
OUTLINE void read_clocks(double seconds[2]) {
  seconds[0] = (double)clock() / CLOCKS_PER_SEC;
#ifdef CLOCK_MONOTONIC
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  seconds[1] = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#else
  seconds[1] = (double)time(NULL);
#endif
}

/* The caller's vector in our order: itself if the two agree, or else a copy in `spare`. */
OUTLINE const double *inward(const Order *order, const double *given, double *spare) {
  if (!order->moves) return given;
  for (int k = 0; k < order->count; k++) spare[k] = given[order->theirs[k]];
  return spare;
}

/* Where to compute a result, which `outward` then moves to the caller's array. */
OUTLINE double *place_for(const Order *order, double *given, double *spare) { return order->moves ? spare : given; }

OUTLINE void outward(const Order *order, const double *result, double *given) {
  if (result == given) return;
  for (int k = 0; k < order->count; k++) given[k] = result[order->ours[k]];
}

OUTLINE Order new_order(int count, int *storage, const int *initial) {
  for (int k = 0; k < count; k++) storage[k] = initial ? initial[k] : k;
  return (Order){count, storage, storage + count, false};
}

OUTLINE void invert(Order *order) {
  for (int k = 0; k < order->count; k++) {
    order->theirs[order->ours[k]] = k;
    order->moves |= order->ours[k] != k;
  }
}

/* A set of the values that the two lowest bits of a trait can take. */
#define KIND(bits) (1 << (bits))
#define EVERY_KIND 15

/* Swaps the first entry of a `late` kind with the last of an `early` kind, and so on until the two meet. */
OUTLINE void separate(int *list, int from, int to, const int *traits, int early, int late) {
  for (to--; from < to;) {
    const int first = list[from], last = list[to];
    if (!(late & KIND(traits[first] & 3))) {
      from++;
    } else if (!(early & KIND(traits[last] & 3))) {
      to--;
    } else {
      list[from++] = last;
      list[to--] = first;
    }
  }
}

/* An order of 1 puts the chosen kinds first, 2 puts them last, and any other leaves them. */
OUTLINE void arrange(int *list, int from, int to, const int *traits, int chosen, int order) {
  if (order == 1) separate(list, from, to, traits, chosen, EVERY_KIND - chosen);
  if (order == 2) separate(list, from, to, traits, EVERY_KIND - chosen, chosen);
}

/* How many entries of an array of traits have one of these bits. */
OUTLINE int count_with(int id, int bits) {
  const int *traits = array_of(cutest->w, id);
  int count = 0;
  for (int k = 0; k < ARRAYS[id].length; k++) count += (traits[k] & bits) != 0;
  return count;
}

OUTLINE void order_variables(int order) {
  const int *traits = array_of(cutest->w, X_TRAITS);
  const int objective_only = KIND(NONLINEAR_IN_OBJECTIVE), constraints_only = KIND(NONLINEAR_IN_CONSTRAINTS);
  const int both = KIND(NONLINEAR_IN_OBJECTIVE | NONLINEAR_IN_CONSTRAINTS);
  int *list = cutest->variables.ours, in_objective = N, in_constraints = N;
  if (order == 1 || order == 2) {
    const int nonlinear = count_with(X_TRAITS, NONLINEAR_IN_OBJECTIVE | NONLINEAR_IN_CONSTRAINTS);
    in_objective = count_with(X_TRAITS, NONLINEAR_IN_OBJECTIVE);
    in_constraints = count_with(X_TRAITS, NONLINEAR_IN_CONSTRAINTS);
    arrange(list, 0, N, traits, objective_only | constraints_only | both, order);
    /* The smaller of the two sets comes first, and the larger is then said to span both. */
    if (in_constraints > 0 && in_constraints <= in_objective) {
      separate(list, 0, nonlinear, traits, constraints_only | both, objective_only);
      in_objective = nonlinear;
    } else if (in_objective > 0 && in_objective < in_constraints) {
      separate(list, 0, nonlinear, traits, objective_only | both, constraints_only);
      in_constraints = nonlinear;
    }
  }
  cutest->nonlinear_in_objective = in_objective;
  cutest->nonlinear_in_constraints = in_constraints;
  invert(&cutest->variables);
}

OUTLINE void order_constraints(int by_equation, int by_linearity) {
  const int *traits = array_of(cutest->w, C_TRAITS);
  const int equations = KIND(IS_EQUATION) | KIND(IS_EQUATION | IS_LINEAR);
  const int cut = by_linearity == 1 || by_linearity == 2 ? count_with(C_TRAITS, IS_LINEAR) : 0;
  int *list = cutest->constraints.ours;
  arrange(list, 0, M, traits, KIND(IS_LINEAR) | KIND(IS_EQUATION | IS_LINEAR), by_linearity);
  /* CUTEst cuts the list after as many constraints as are linear, even when it has put those last. */
  arrange(list, 0, cut, traits, equations, by_equation);
  arrange(list, cut, M, traits, equations, by_equation);
  invert(&cutest->constraints);
}

OUTLINE int terminate(void) {
  if (cutest) free(cutest->w);
  free(cutest);
  cutest = NULL;
  return OK;
}

OUTLINE void give_in_order(const Order *order, int id, double *given, bool is_bound) {
  outward(order, array_of(cutest->w, id), given);
  for (int k = 0; is_bound && k < order->count; k++) {
    if (isinf(given[k])) given[k] = given[k] < 0 ? -1e20 : 1e20;
  }
}

/* `orders` are those by equation, by linearity and of the variables. */
OUTLINE int set_up(const char *routine, int *n, double *x, double *lower, double *upper, const int orders[3]) {
  double began[2];
  read_clocks(began);
  const bool is_too_short = is_short(routine, "n", *n, N);
  *n = N;
  if (is_too_short) return BAD_ARGUMENT;
  terminate();
  cutest = calloc(1, sizeof *cutest);
  if (!cutest || !(cutest->w = new_workspace())) {
    terminate();
    return refuse(NO_MEMORY, routine, "memory is short");
  }

  cutest->variables = new_order(N, cutest->orders, NULL);
  cutest->constraints = new_order(M, cutest->orders + 2 * N, array_of(cutest->w, FILE_ORDER));
  order_variables(orders[2]);
  order_constraints(orders[0], orders[1]);
  give_in_order(&cutest->variables, X_START, x, false);
  give_in_order(&cutest->variables, X_LOWER, lower, true);
  give_in_order(&cutest->variables, X_UPPER, upper, true);
  read_clocks(cutest->ready_at);
  for (int k = 0; k < 2; k++) cutest->setup_time[k] = cutest->ready_at[k] - began[k];
  return OK;
}

/* `width` is the size of the caller's logicals. */
OUTLINE void give_flag(void *flags, int index, size_t width, bool value) {
  if (width == sizeof(bool)) ((bool *)flags)[index] = value;
  else ((int *)flags)[index] = value;
}

OUTLINE int give_constraints(double *y, double *lower, double *upper, void *equations, void *linear, size_t width) {
  const int *traits = array_of(cutest->w, C_TRAITS);
  give_in_order(&cutest->constraints, Y_START, y, false);
  give_in_order(&cutest->constraints, C_LOWER, lower, true);
  give_in_order(&cutest->constraints, C_UPPER, upper, true);
  for (int k = 0; k < M; k++) {
    give_flag(equations, k, width, traits[cutest->constraints.ours[k]] & IS_EQUATION);
    give_flag(linear, k, width, traits[cutest->constraints.ours[k]] & IS_LINEAR);
  }
  return OK;
}

/* Fortran pads a text with blanks. The forms for C add a terminator to that. */
OUTLINE int give_text(char *given, const char *text, size_t width, bool terminates) {
  const size_t length = strlen(text);
  memset(given, ' ', width);
  memcpy(given, text, length < width ? length : width);
  if (terminates) given[width] = '\0';
  return OK;
}

enum { NAME_WIDTH = 10, CLASSIFICATION_WIDTH = 30 };

OUTLINE int give_names(const Order *order, const Names *names, char *given, bool terminates) {
  for (int k = 0; k < order->count; k++, given += NAME_WIDTH + terminates) {
    give_text(given, "", NAME_WIDTH, terminates);
    spell(cutest->w, names, order->ours[k], given, NAME_WIDTH);
  }
  return OK;
}

OUTLINE int give_types(int *types) {
  const int *traits = array_of(cutest->w, X_TRAITS);
  for (int k = 0; k < N; k++) {
    const int own = traits[cutest->variables.ours[k]];
    types[k] = own & IS_BINARY ? 1 : own & IS_INTEGER ? 2 : 0;
  }
  return OK;
}

OUTLINE int report(double *calls, int count, double *seconds) {
  double now[2];
  read_clocks(now);
  for (int k = 0; k < count; k++) calls[k] = cutest->calls[k] / (k >= C_CALLS && M > 0 ? M : 1);
  for (int k = 0; k < 2; k++) {
    seconds[2 * k] = cutest->setup_time[k];
    seconds[2 * k + 1] = now[k] - cutest->ready_at[k];
  }
  return OK;
}
