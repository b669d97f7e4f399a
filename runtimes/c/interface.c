/* ---- The interface that is declared at the top ---- */

OUTLINE void give(Workspace *w, int id, double *out) {
  if (out) copy(out, array_of(w, id), (size_t)ARRAYS[id].length);
}

OUTLINE void give_positions(Rows pattern, int height, int *rows, int *cols) {
  for (int row = 0; row < height; row++) {
    for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
      rows[k] = row;
      cols[k] = pattern.items[k];
    }
  }
}

OUTLINE int give_name(Workspace *w, const Names *names, int index, char *name, size_t size) {
  if (index < 0 || index >= ARRAYS[names->forms].length) return -1;
  const int length = spell(w, names, index, name, size);
  if (size) name[(size_t)length < size ? (size_t)length : size - 1] = '\0';
  return length;
}

Workspace *PROBLEM_create(void) { return new_workspace(); }
void PROBLEM_destroy(Workspace *w) { free(w); }
void PROBLEM_sizes(int *n, int *m, int *nnzj, int *nnzh) { *n = N, *m = M, *nnzj = NNZJ, *nnzh = NNZH; }
void PROBLEM_start(Workspace *w, double *x0, double *y0) {
  give(w, X_START, x0);
  give(w, Y_START, y0);
}

void PROBLEM_bounds(Workspace *w, double *xlower, double *xupper, double *clower, double *cupper) {
  give(w, X_LOWER, xlower), give(w, X_UPPER, xupper), give(w, C_LOWER, clower), give(w, C_UPPER, cupper);
}

int PROBLEM_xname(Workspace *w, int index, char *name, size_t size) {
  return give_name(w, &X_NAMES, index, name, size);
}
int PROBLEM_cname(Workspace *w, int index, char *name, size_t size) {
  return give_name(w, &C_NAMES, index, name, size);
}

void PROBLEM_jac_structure(Workspace *w, int *rows, int *cols) {
  give_positions(rows_of(w, JACOBIAN_START, JACOBIAN_COLS), M, rows, cols);
}

void PROBLEM_hess_structure(Workspace *w, int *rows, int *cols) {
  give_positions(rows_of(w, HESSIAN_START, HESSIAN_COLS), N, rows, cols);
}

double PROBLEM_obj(Workspace *w, const double *x) { return objective(w, x); }
double PROBLEM_obj_grad(Workspace *w, const double *x, double *g) { return gradient(w, x, g); }
void PROBLEM_cons(Workspace *w, const double *x, double *c) { constraints(w, x, c); }
void PROBLEM_cons_jac(Workspace *w, const double *x, double *c, double *values) { jacobian(w, x, c, values); }
void PROBLEM_jprod(Workspace *w, const double *x, const double *v, double *out) { jacobian_product(w, x, v, out); }
void PROBLEM_jtprod(Workspace *w, const double *x, const double *y, double *out) { transposed_product(w, x, y, out); }

void PROBLEM_hess(Workspace *w, const double *x, const double *y, double weight, double *values) {
  hessian(w, x, y, weight, values);
}

void PROBLEM_hprod(Workspace *w, const double *x, const double *y, double weight, const double *v, double *out) {
  hessian_product(w, x, y, weight, v, out);
}

void PROBLEM_hprod_at(Workspace *w, const double *x, const double *y, double weight) {
  copy(w->x, x, N);
  copy(w->y, y, M);
  w->weight = weight;
  prepare_products(w);
}

void PROBLEM_hprod_again(Workspace *w, const double *v, double *out) { repeat_product(w, v, out); }
