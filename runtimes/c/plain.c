/* ---- Evaluation: each result is one plan ---- */

OUTLINE double objective(Workspace *w, const double *x) {
  double f;
  run_plan(w, OBJECTIVE, x, NULL, NULL, 0, &f, NULL);
  return f;
}

OUTLINE double gradient(Workspace *w, const double *x, double *g) {
  double f;
  run_plan(w, GRADIENT, x, NULL, NULL, 0, &f, g);
  return f;
}

OUTLINE void constraints(Workspace *w, const double *x, double *c) {
  run_plan(w, CONSTRAINTS, x, NULL, NULL, 0, c, NULL);
}

OUTLINE void jacobian(Workspace *w, const double *x, double *c, double *values) {
  run_plan(w, JACOBIAN, x, NULL, NULL, 0, c, values);
}

OUTLINE void jacobian_product(Workspace *w, const double *x, const double *v, double *out) {
  run_plan(w, JACOBIAN_PRODUCT, x, v, NULL, 0, out, NULL);
}

OUTLINE void transposed_product(Workspace *w, const double *x, const double *y, double *out) {
  run_plan(w, TRANSPOSED_PRODUCT, x, NULL, y, 0, out, NULL);
}

OUTLINE void hessian(Workspace *w, const double *x, const double *y, double weight, double *values) {
  run_plan(w, HESSIAN, x, NULL, y, weight, values, NULL);
}

OUTLINE void hessian_product(Workspace *w, const double *x, const double *y, double weight, const double *v,
                             double *out) {
  run_plan(w, HESSIAN_PRODUCT, x, v, y, weight, out, NULL);
}

/* These two work at the point that the workspace holds. */
OUTLINE void prepare_products(Workspace *w) { run_plan(w, PREPARE_PRODUCTS, w->x, NULL, w->y, w->weight, NULL, NULL); }

OUTLINE void repeat_product(Workspace *w, const double *v, double *out) {
  run_plan(w, REPEAT_PRODUCT, w->x, v, w->y, w->weight, out, NULL);
}
