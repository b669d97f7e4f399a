/* ---- CUTEst: the routines, as its manual describes them ---- */

/* Fortran passes everything by reference. A logical is an int, but a bool in the `cint` forms. */
typedef const int *Int;
typedef const double *Reals;
typedef const void *Flag;
#define IS(flag) (for_c ? *(const bool *)(flag) : *(const int *)(flag) != 0)
#define LOGICAL_WIDTH (for_c ? sizeof(bool) : sizeof(int))

/* A routine's body returns its status. */
#define LIST(...) __VA_ARGS__
#define ENTRY(symbol, name, for_c, parameters, arguments) \
  void symbol(int *status, LIST parameters);              \
  void symbol(int *status, LIST parameters) { *status = do_##name(#symbol, for_c, LIST arguments); }
#define BODY(name, parameters) OUTLINE int do_##name(const char *routine, bool for_c, LIST parameters)
#define ROUTINE(name, parameters, arguments)                  \
  BODY(name, parameters);                                     \
  ENTRY(cutest_##name##_, name, false, parameters, arguments) \
  BODY(name, parameters)
/* One that takes logicals or texts, and so has a `cint` form too. */
#define ROUTINES(name, parameters, arguments)                     \
  BODY(name, parameters);                                         \
  ENTRY(cutest_##name##_, name, false, parameters, arguments)     \
  ENTRY(cutest_cint_##name##_, name, true, parameters, arguments) \
  BODY(name, parameters)

/* The signatures are CUTEst's, whether or not we need each argument. */
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif

/* n and m are NULL in a routine that lacks them. */
OUTLINE bool is_unready(const char *routine, Int n, Int m) {
  if (!cutest) return refuse(BAD_ARGUMENT, routine, "cutest_usetup or cutest_csetup must be called first");
  return (n && is_short(routine, "n", *n, N)) || (m && is_short(routine, "m", *m, M));
}

OUTLINE bool is_no_function(const char *routine, int index, int first) {
  return (index < first || index > M) && refuse(BAD_ARGUMENT, routine, "there is no constraint with this index");
}

OUTLINE bool is_small(const char *routine, bool transposed, int height, int width) {
  return M > 0 &&
         (is_short(routine, "lj1", height, transposed ? N : M) || is_short(routine, "lj2", width, transposed ? M : N));
}

#define UNLESS(fault) \
  if (fault) return BAD_ARGUMENT
#define READY(n, m) UNLESS(is_unready(routine, n, m))
#define ROOM(length, needed) UNLESS(is_short(routine, #length, *(length), needed))
#define HAS_HESSIAN \
  if (NNZH < 0) return refuse(NO_MEMORY, routine, "the Hessian was too large to export")
#define HAS_POINT(point) UNLESS(!(point) && refuse(BAD_ARGUMENT, routine, "no derivatives have been evaluated yet"))

/* Setting up. Nothing is read, so the units are ignored. */

void fortran_open_(Int unit, const char *name, int *status), fortran_close_(Int unit, int *status);
void cutest_uterminate_(int *status), cutest_cterminate_(int *status);
void fortran_open_(Int unit, const char *name, int *status) { *status = OK; }
void fortran_close_(Int unit, int *status) { *status = OK; }
void cutest_uterminate_(int *status) { *status = terminate(); }
void cutest_cterminate_(int *status) { *status = terminate(); }

ROUTINE(usetup, (Int input, Int out, Int buffer, int *n, double *x, double *xl, double *xu),
        (input, out, buffer, n, x, xl, xu)) {
  is_quiet = *out <= 0;
  return set_up(routine, n, x, xl, xu, (const int[]){0, 0, 0});
}

ROUTINES(csetup,
         (Int input, Int out, Int buffer, int *n, int *m, double *x, double *xl, double *xu, double *y, double *cl,
          double *cu, void *equatn, void *linear, Int e_order, Int l_order, Int v_order),
         (input, out, buffer, n, m, x, xl, xu, y, cl, cu, equatn, linear, e_order, l_order, v_order)) {
  const int room = *m;
  is_quiet = *out <= 0;
  *m = M;
  UNLESS(is_short(routine, "m", room, M));
  const int status = set_up(routine, n, x, xl, xu, (const int[]){*e_order, *l_order, *v_order});
  return status ? status : give_constraints(y, cl, cu, equatn, linear, LOGICAL_WIDTH);
}

/* Sizes, names and reports */

ROUTINE(udimen, (Int input, int *n), (input, n)) {
  *n = N;
  return OK;
}

ROUTINE(cdimen, (Int input, int *n, int *m), (input, n, m)) {
  *n = N;
  *m = M;
  return OK;
}

ROUTINE(cdimsj, (int *nnzj), (nnzj)) {
  *nnzj = NNZJ + N;
  return OK;
}

ROUTINE(cdimscj, (int *nnzj), (nnzj)) {
  *nnzj = NNZJ;
  return OK;
}

ROUTINE(cdimsg, (int *nnzg), (nnzg)) {
  *nnzg = ARRAYS[GRADIENT_COLS].length;
  return OK;
}

ROUTINE(cdimsh, (int *nnzh), (nnzh)) {
  HAS_HESSIAN;
  *nnzh = NNZH;
  return OK;
}
ENTRY(cutest_udimsh_, cdimsh, false, (int *nnzh), (nnzh))

ROUTINES(cnoobj, (Int input, void *none), (input, none)) {
  give_flag(none, 0, LOGICAL_WIDTH, !HAS_OBJECTIVE);
  return OK;
}

ROUTINE(cstats, (int *in_objective, int *in_constraints, int *equations, int *linear),
        (in_objective, in_constraints, equations, linear)) {
  READY(NULL, NULL);
  *in_objective = cutest->nonlinear_in_objective;
  *in_constraints = cutest->nonlinear_in_constraints;
  *equations = count_with(C_TRAITS, IS_EQUATION);
  *linear = count_with(C_TRAITS, IS_LINEAR);
  return OK;
}

ROUTINE(cvartype, (Int n, int *types), (n, types)) {
  READY(n, NULL);
  return give_types(types);
}
ENTRY(cutest_uvartype_, cvartype, false, (Int n, int *types), (n, types))

ROUTINES(probname, (char *name), (name)) { return give_text(name, NAME, NAME_WIDTH, for_c); }

ROUTINES(pname, (Int input, char *name), (input, name)) { return do_probname(routine, for_c, name); }

ROUTINES(classification, (Int input, char *text), (input, text)) {
  return give_text(text, CLASSIFICATION, CLASSIFICATION_WIDTH, for_c);
}

ROUTINES(varnames, (Int n, char *names), (n, names)) {
  READY(n, NULL);
  return give_names(&cutest->variables, &X_NAMES, names, for_c);
}

ROUTINES(connames, (Int m, char *names), (m, names)) {
  READY(NULL, m);
  return give_names(&cutest->constraints, &C_NAMES, names, for_c);
}

ROUTINES(unames, (Int n, char *name, char *xnames), (n, name, xnames)) {
  do_probname(routine, for_c, name);
  return do_varnames(routine, for_c, n, xnames);
}

ROUTINES(cnames, (Int n, Int m, char *name, char *xnames, char *cnames), (n, m, name, xnames, cnames)) {
  READY(n, m);
  do_unames(routine, for_c, n, name, xnames);
  return do_connames(routine, for_c, m, cnames);
}

ROUTINE(ureport, (double *calls, double *seconds), (calls, seconds)) {
  READY(NULL, NULL);
  return report(calls, C_CALLS, seconds);
}

ROUTINE(creport, (double *calls, double *seconds), (calls, seconds)) {
  READY(NULL, NULL);
  return report(calls, COUNTERS, seconds);
}

/* Values and gradients */

ROUTINE(ufn, (Int n, Reals x, double *f), (n, x, f)) {
  READY(n, NULL);
  *f = eval_objective(x, NULL);
  tally(F);
  return OK;
}

ROUTINE(ugr, (Int n, Reals x, double *g), (n, x, g)) {
  READY(n, NULL);
  eval_objective(x, g);
  tally(G);
  return OK;
}

ROUTINES(cofg, (Int n, Reals x, double *f, double *g, Flag grad), (n, x, f, g, grad)) {
  READY(n, NULL);
  *f = eval_objective(x, IS(grad) ? g : NULL);
  tally(IS(grad) ? F | G : F);
  return OK;
}
ENTRY(cutest_uofg_, cofg, false, (Int n, Reals x, double *f, double *g, Flag grad), (n, x, f, g, grad))
ENTRY(cutest_cint_uofg_, cofg, true, (Int n, Reals x, double *f, double *g, Flag grad), (n, x, f, g, grad))

ROUTINES(cofsg, (Int n, Reals x, double *f, int *nnzg, Int lg, double *values, int *variables, Flag grad),
         (n, x, f, nnzg, lg, values, variables, grad)) {
  if (!IS(grad)) {
    *nnzg = 0;
    return do_ufn(routine, for_c, n, x, f);
  }
  READY(n, NULL);
  ROOM(lg, *nnzg = gradient_size(0));
  *f = eval_sparse_gradient(0, x, *nnzg, values, variables);
  tally(F | G);
  return OK;
}

ROUTINE(ccf, (Int n, Int m, Reals x, double *c), (n, m, x, c)) {
  READY(n, m);
  eval_constraints(x, c);
  tally(C);
  return OK;
}

ROUTINE(cfn, (Int n, Int m, Reals x, double *f, double *c), (n, m, x, f, c)) {
  READY(n, m);
  *f = eval_objective(x, NULL);
  eval_constraints(x, c);
  tally(F | C);
  return OK;
}

ROUTINES(clfg, (Int n, Int m, Reals x, Reals y, double *f, double *g, Flag grad), (n, m, x, y, f, g, grad)) {
  READY(n, m);
  *f = eval_lagrangian(x, y, IS(grad) ? g : NULL);
  tally(IS(grad) ? F | G | J : F);
  return OK;
}

/* Jacobians */

ROUTINES(ccfg, (Int n, Int m, Reals x, double *c, Flag jtrans, Int lj1, Int lj2, double *matrix, Flag grad),
         (n, m, x, c, jtrans, lj1, lj2, matrix, grad)) {
  if (!IS(grad)) return do_ccf(routine, for_c, n, m, x, c);
  READY(n, m);
  UNLESS(is_small(routine, IS(jtrans), *lj1, *lj2));
  eval_dense_jacobian(x, c, IS(jtrans), *lj1, matrix);
  tally(C | J);
  return OK;
}

ROUTINES(cgr, (Int n, Int m, Reals x, Reals y, Flag grlagf, double *g, Flag jtrans, Int lj1, Int lj2, double *matrix),
         (n, m, x, y, grlagf, g, jtrans, lj1, lj2, matrix)) {
  READY(n, m);
  UNLESS(is_small(routine, IS(jtrans), *lj1, *lj2));
  eval_gradient(x, IS(grlagf) ? y : NULL, g);
  eval_dense_jacobian(x, NULL, IS(jtrans), *lj1, matrix);
  tally(G | J);
  return OK;
}

ROUTINE(csjp, (int *nnzj, Int lj, int *variables, int *functions), (nnzj, lj, variables, functions)) {
  READY(NULL, NULL);
  ROOM(lj, *nnzj = NNZJ);
  give_jacobian_indices(variables, functions, false);
  tally(J);
  return OK;
}

ROUTINE(csgrp, (Int n, int *nnzj, Int lj, int *variables, int *functions), (n, nnzj, lj, variables, functions)) {
  READY(n, NULL);
  ROOM(lj, *nnzj = NNZJ + N);
  give_jacobian_indices(variables, functions, true);
  tally(G | J);
  return OK;
}

ROUTINES(csj, (Int n, Reals x, int *nnzj, Int lj, double *values, int *variables, int *functions),
         (n, x, nnzj, lj, values, variables, functions)) {
  READY(n, NULL);
  UNLESS(do_csjp(routine, for_c, nnzj, lj, variables, functions));
  eval_sparse_jacobian(x, NULL, values);
  return OK;
}

ROUTINES(ccfsg,
         (Int n, Int m, Reals x, double *c, int *nnzj, Int lj, double *values, int *variables, int *functions,
          Flag grad),
         (n, m, x, c, nnzj, lj, values, variables, functions, grad)) {
  if (!IS(grad)) return do_ccf(routine, for_c, n, m, x, c);
  READY(n, m);
  UNLESS(do_csjp(routine, for_c, nnzj, lj, variables, functions));
  eval_sparse_jacobian(x, c, values);
  tally(C);
  return OK;
}

ROUTINES(csgr,
         (Int n, Int m, Reals x, Reals y, Flag grlagf, int *nnzj, Int lj, double *values, int *variables,
          int *functions),
         (n, m, x, y, grlagf, nnzj, lj, values, variables, functions)) {
  READY(n, m);
  UNLESS(do_csgrp(routine, for_c, n, nnzj, lj, variables, functions));
  eval_sparse_jacobian(x, NULL, values);
  eval_gradient(x, IS(grlagf) ? y : NULL, values + NNZJ);
  return OK;
}

ROUTINES(cjprod, (Int n, Int m, Flag gotj, Flag jtrans, Reals x, Reals v, Int lvector, double *result, Int lresult),
         (n, m, gotj, jtrans, x, v, lvector, result, lresult)) {
  READY(n, m);
  ROOM(lvector, IS(jtrans) ? M : N);
  ROOM(lresult, IS(jtrans) ? N : M);
  const bool has_point = IS(gotj) && cutest->jacobian_point;
  HAS_POINT(has_point || x);
  eval_jacobian_product(has_point, IS(jtrans), x, v, result);
  tally(IS(gotj) ? 0 : J);
  return OK;
}

/* One function at a time */

/* cifn and ccifg count a value only where they evaluate a group function. */
OUTLINE void count_value(int index) {
  const int *traits = array_of(cutest->w, C_TRAITS);
  if (index == 0 && HAS_GROUP_FUNCTIONS) tally(F);
  if (index > 0 && traits[cutest->constraints.ours[index - 1]] & HAS_GROUP_FUNCTION) count_each(C, 1);
}

ROUTINE(cifn, (Int n, Int index, Reals x, double *f), (n, index, x, f)) {
  READY(n, NULL);
  UNLESS(is_no_function(routine, *index, 0));
  *f = eval_function(*index, x, NULL);
  count_value(*index);
  return OK;
}

ROUTINE(cigr, (Int n, Int index, Reals x, double *g), (n, index, x, g)) {
  READY(n, NULL);
  UNLESS(is_no_function(routine, *index, 0));
  eval_function(*index, x, g);
  count_each(*index ? J : G, 1);
  return OK;
}

ROUTINE(cisgrp, (Int n, Int index, int *nnzg, Int lg, int *variables), (n, index, nnzg, lg, variables)) {
  READY(n, NULL);
  UNLESS(is_no_function(routine, *index, 0));
  ROOM(lg, *nnzg = gradient_size(*index));
  give_gradient_indices(*index, variables);
  return OK;
}

ROUTINE(cisgr, (Int n, Int index, Reals x, int *nnzg, Int lg, double *values, int *variables),
        (n, index, x, nnzg, lg, values, variables)) {
  UNLESS(do_cisgrp(routine, for_c, n, index, nnzg, lg, variables));
  eval_sparse_gradient(*index, x, *nnzg, values, variables);
  count_each(*index ? J : G, 1);
  return OK;
}

ROUTINES(ccifg, (Int n, Int index, Reals x, double *c, double *g, Flag grad), (n, index, x, c, g, grad)) {
  READY(n, NULL);
  UNLESS(is_no_function(routine, *index, 1));
  *c = eval_function(*index, x, IS(grad) ? g : NULL);
  count_value(*index);
  count_each(J, IS(grad));
  return OK;
}

ROUTINES(ccifsg, (Int n, Int index, Reals x, double *c, int *nnzg, Int lg, double *values, int *variables, Flag grad),
         (n, index, x, c, nnzg, lg, values, variables, grad)) {
  READY(n, NULL);
  UNLESS(is_no_function(routine, *index, 1));
  if (!IS(grad)) {
    *c = eval_function(*index, x, NULL);
    count_each(C, 1);
    return OK;
  }
  ROOM(lg, *nnzg = gradient_size(*index));
  *c = eval_sparse_gradient(*index, x, *lg, values, variables);
  count_each(C | J, 1);
  return OK;
}

ROUTINE(cidh, (Int n, Reals x, Int index, Int lh1, double *matrix), (n, x, index, lh1, matrix)) {
  READY(n, NULL);
  HAS_HESSIAN;
  UNLESS(is_no_function(routine, *index, 0));
  ROOM(lh1, N);
  eval_hessian_of(*index, x);
  give_dense_hessian(*lh1, matrix);
  count_each(*index ? CH : H, 1);
  return OK;
}

ROUTINE(cishp, (Int n, Int index, int *nnzh, Int lh, int *rows, int *cols), (n, index, nnzh, lh, rows, cols)) {
  READY(n, NULL);
  HAS_HESSIAN;
  UNLESS(is_no_function(routine, *index, 0));
  ROOM(lh, *nnzh = give_hessian_of(*index, *lh, NULL, rows, cols));
  tally(H);
  return OK;
}

ROUTINE(cish, (Int n, Reals x, Int index, int *nnzh, Int lh, double *values, int *rows, int *cols),
        (n, x, index, nnzh, lh, values, rows, cols)) {
  const int room = *lh;
  READY(n, NULL);
  HAS_HESSIAN;
  UNLESS(is_no_function(routine, *index, 0));
  eval_hessian_of(*index, x);
  UNLESS(is_short(routine, "lh", room, *nnzh = give_hessian_of(*index, room, values, rows, cols)));
  count_each(*index ? CH : H, 1);
  return OK;
}

/* Hessians, of y0 f + y'c. The other forms have a y0 of 1, or of 0 for the constraints alone. */

static const double ONE = 1, ZERO = 0;

ROUTINE(cdhj, (Int n, Int m, Reals x, Reals y0, Reals y, Int lh1, double *matrix), (n, m, x, y0, y, lh1, matrix)) {
  READY(n, m);
  HAS_HESSIAN;
  ROOM(lh1, N);
  eval_hessian(x, *y0, y, cutest->h_values);
  give_dense_hessian(*lh1, matrix);
  tally(H | CH);
  return OK;
}
ENTRY(cutest_cdh_, cdhj, false, (Int n, Int m, Reals x, Reals y, Int lh1, double *matrix),
      (n, m, x, &ONE, y, lh1, matrix))
ENTRY(cutest_cdhc_, cdhj, false, (Int n, Int m, Reals x, Reals y, Int lh1, double *matrix),
      (n, m, x, &ZERO, y, lh1, matrix))
ENTRY(cutest_udh_, cdhj, false, (Int n, Reals x, Int lh1, double *matrix), (n, NULL, x, &ONE, NULL, lh1, matrix))

ROUTINE(cshp, (Int n, int *nnzh, Int lh, int *rows, int *cols), (n, nnzh, lh, rows, cols)) {
  READY(n, NULL);
  HAS_HESSIAN;
  ROOM(lh, *nnzh = NNZH);
  give_hessian_indices(rows, cols);
  tally(H | CH);
  return OK;
}
ENTRY(cutest_ushp_, cshp, false, (Int n, int *nnzh, Int lh, int *rows, int *cols), (n, nnzh, lh, rows, cols))

#define SPARSE_HESSIAN int *nnzh, Int lh, double *h, int *rows, int *cols
ROUTINE(cshj, (Int n, Int m, Reals x, Reals y0, Reals y, SPARSE_HESSIAN), (n, m, x, y0, y, nnzh, lh, h, rows, cols)) {
  READY(n, m);
  const int status = do_cshp(routine, for_c, n, nnzh, lh, rows, cols);
  if (status == OK) eval_hessian(x, *y0, y, h);
  return status;
}
ENTRY(cutest_csh_, cshj, false, (Int n, Int m, Reals x, Reals y, SPARSE_HESSIAN),
      (n, m, x, &ONE, y, nnzh, lh, h, rows, cols))
ENTRY(cutest_cshc_, cshj, false, (Int n, Int m, Reals x, Reals y, SPARSE_HESSIAN),
      (n, m, x, &ZERO, y, nnzh, lh, h, rows, cols))
ENTRY(cutest_ush_, cshj, false, (Int n, Reals x, SPARSE_HESSIAN), (n, NULL, x, &ONE, NULL, nnzh, lh, h, rows, cols))

ROUTINES(chjprod, (Int n, Int m, Flag goth, Reals x, Reals y0, Reals y, Reals v, double *result),
         (n, m, goth, x, y0, y, v, result)) {
  READY(n, m);
  const bool has_point = IS(goth) && cutest->has_hessian_point;
  HAS_POINT(has_point || x);
  /* Without y0, `goth` means the last Hessian, whichever function's it was. */
  eval_product(has_point, x, y0 ? *y0 : has_point ? cutest->w->weight : 1, y, v, result);
  tally(IS(goth) ? HV : HV | H | CH);
  return OK;
}
#define PRODUCT_ENTRIES(name, parameters, arguments)             \
  ENTRY(cutest_##name##_, chjprod, false, parameters, arguments) \
  ENTRY(cutest_cint_##name##_, chjprod, true, parameters, arguments)
PRODUCT_ENTRIES(chprod, (Int n, Int m, Flag goth, Reals x, Reals y, Reals v, double *result),
                (n, m, goth, x, NULL, y, v, result))
PRODUCT_ENTRIES(chcprod, (Int n, Int m, Flag goth, Reals x, Reals y, Reals v, double *result),
                (n, m, goth, x, &ZERO, y, v, result))
PRODUCT_ENTRIES(uhprod, (Int n, Flag goth, Reals x, Reals v, double *result), (n, NULL, goth, x, NULL, NULL, v, result))

/* Gradients and Hessians together */

ROUTINE(ugrdh, (Int n, Reals x, double *g, Int lh1, double *matrix), (n, x, g, lh1, matrix)) {
  const int status = do_cdhj(routine, for_c, n, NULL, x, &ONE, NULL, lh1, matrix);
  return status ? status : do_ugr(routine, for_c, n, x, g);
}

ROUTINE(ugrsh, (Int n, Reals x, double *g, SPARSE_HESSIAN), (n, x, g, nnzh, lh, h, rows, cols)) {
  const int status = do_cshj(routine, for_c, n, NULL, x, &ONE, NULL, nnzh, lh, h, rows, cols);
  return status ? status : do_ugr(routine, for_c, n, x, g);
}

ROUTINES(cgrdh,
         (Int n, Int m, Reals x, Reals y, Flag grlagf, double *g, Flag jtrans, Int lj1, Int lj2, double *matrix,
          Int lh1, double *h),
         (n, m, x, y, grlagf, g, jtrans, lj1, lj2, matrix, lh1, h)) {
  ROOM(lh1, N);
  UNLESS(do_cgr(routine, for_c, n, m, x, y, grlagf, g, jtrans, lj1, lj2, matrix));
  return do_cdhj(routine, for_c, n, m, x, &ONE, y, lh1, h);
}

ROUTINES(csgrsh,
         (Int n, Int m, Reals x, Reals y, Flag grlagf, int *nnzj, Int lj, double *values, int *variables,
          int *functions, SPARSE_HESSIAN),
         (n, m, x, y, grlagf, nnzj, lj, values, variables, functions, nnzh, lh, h, rows, cols)) {
  UNLESS(do_csgr(routine, for_c, n, m, x, y, grlagf, nnzj, lj, values, variables, functions));
  return do_cshj(routine, for_c, n, m, x, &ONE, y, nnzh, lh, h, rows, cols);
}

ROUTINE(csgrshp, (Int n, int *nnzj, Int lj, int *variables, int *functions, int *nnzh, Int lh, int *rows, int *cols),
        (n, nnzj, lj, variables, functions, nnzh, lh, rows, cols)) {
  UNLESS(do_csgrp(routine, for_c, n, nnzj, lj, variables, functions));
  return do_cshp(routine, for_c, n, nnzh, lh, rows, cols);
}

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
