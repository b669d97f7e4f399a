/*
 * Calls the small interface of a problem exported as P, and prints lines of "function quantity values".
 * It reads y and v from its input, and then any number of points, all as doubles in binary.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CUTEGRAD_DECLARATIONS_ONLY
#include "P.c"

static void print(const char *label, const double *values, int count) {
  printf("%s", label);
  for (int k = 0; k < count; k++) printf(" %.17g", values[k]);
  printf("\n");
}

static void print_integers(const char *label, const int *values, int count) {
  printf("%s", label);
  for (int k = 0; k < count; k++) printf(" %d", values[k]);
  printf("\n");
}

/* Of exactly the size that is needed, for the sanitizer, and full of a number that no result should keep. */
static void *blocks[32];
static int block_count;
static void *fresh(int count, size_t size) {
  void *block = blocks[block_count++] = malloc(count > 0 ? (size_t)count * size : 1);
  return count > 0 ? memset(block, 0x7e, (size_t)count * size) : block;
}
static double *reals(int count) { return fresh(count, sizeof(double)); }
static int read_reals(double *values, int count) {
  return fread(values, sizeof(double), (size_t)count, stdin) == (size_t)count;
}

int main(void) {
  int n, m, nnzj, nnzh;
  char name[100];
  P_workspace *w = P_create();
  P_sizes(&n, &m, &nnzj, &nnzh);
  print_integers("sizes sizes", (int[]){n, m, nnzj, nnzh}, 4);
  double *x = reals(n), *v = reals(n), *g = reals(n), *y = reals(m), *c = reals(m), *J = reals(nnzj), *H = reals(nnzh),
         f;
  int *j_rows = fresh(nnzj, sizeof(int)), *j_cols = fresh(nnzj, sizeof(int));
  int *h_rows = fresh(nnzh, sizeof(int)), *h_cols = fresh(nnzh, sizeof(int));

  P_start(w, x, y), print("start x0", x, n), print("start y0", y, m);
  P_bounds(w, x, v, y, c), print("bounds xl", x, n), print("bounds xu", v, n), print("bounds cl", y, m),
      print("bounds cu", c, m);
  printf("xname xnames");
  for (int k = 0; P_xname(w, k, name, sizeof name) >= 0; k++) printf("\t%s", name);
  printf("\ncname cnames");
  for (int k = 0; P_cname(w, k, name, sizeof name) >= 0; k++) printf("\t%s", name);
  printf("\n");
  P_jac_structure(w, j_rows, j_cols), P_hess_structure(w, h_rows, h_cols);
  print_integers("jac_structure j_rows", j_rows, nnzj), print_integers("jac_structure j_cols", j_cols, nnzj);
  print_integers("hess_structure h_rows", h_rows, nnzh), print_integers("hess_structure h_cols", h_cols, nnzh);

  if (!read_reals(y, m) || !read_reals(v, n)) return 1;
  while (read_reals(x, n)) {
    printf("inputs point\n");
    f = P_obj(w, x), print("obj f", &f, 1);
    f = P_obj_grad(w, x, g), print("obj_grad f", &f, 1), print("obj_grad g", g, n);
    P_cons(w, x, c), print("cons c", c, m);
    P_jprod(w, x, v, c), print("jprod Jv", c, m);
    P_jtprod(w, x, y, g), print("jtprod Jty", g, n);
    P_cons_jac(w, x, c, J), print("cons_jac c", c, m);
    for (int i = 0; i < m; i++) c[i] = 0;
    for (int k = 0; k < nnzj; k++) c[j_rows[k]] += J[k] * v[j_cols[k]];
    print("cons_jac Jv", c, m);

    P_hprod_at(w, x, y, 0.75);
    P_hprod(w, x, y, 1, v, g), print("hprod HLv", g, n);
    P_hprod(w, x, y, 0, v, g), print("hprod Hcv", g, n);
    /* Neither other evaluations nor an earlier product may disturb the prepared point. */
    P_obj_grad(w, v, g), P_hprod_again(w, x, g);
    P_hprod_again(w, v, g), print("hprod_again HJv", g, n);
    if (nnzh < 0) continue;
    P_hess(w, x, y, 0.75, H);
    for (int j = 0; j < n; j++) g[j] = 0;
    for (int k = 0; k < nnzh; k++) {
      g[h_rows[k]] += H[k] * v[h_cols[k]];
      if (h_rows[k] != h_cols[k]) g[h_cols[k]] += H[k] * v[h_rows[k]];
    }
    print("hess HJv", g, n);
  }
  P_destroy(w);
  while (block_count) free(blocks[--block_count]);
  return 0;
}
