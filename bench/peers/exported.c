/* A problem exported to C as P, through its small interface. The protocol is described in protocol.ts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CUTEGRAD_DECLARATIONS_ONLY
#include "P.c"

static P_workspace *w;
static double f, *x[2], *y, *v, *g, *c, *jacobian, *product, *hessian;

static double *zeros(int count) { return calloc((size_t)count + 1, sizeof(double)); }

static void evaluate(int which, const double *at) {
  if (which == 0) f = P_obj_grad(w, at, g);
  if (which == 0 && P_M > 0) P_cons_jac(w, at, c, jacobian);
  if (which == 1) P_hprod(w, at, y, 1, v, product);
  if (which == 2) P_hess(w, at, y, 1, hessian);
}

static void write_results(void) {
  int *rows = malloc(sizeof(int) * (P_NNZJ + P_NNZH + 1)), *cols = malloc(sizeof(int) * (P_NNZJ + P_NNZH + 1));
  double *jv = zeros(P_M), *hv = zeros(P_N);
  for (int which = 0; which < 3; which++) evaluate(which, x[0]);
  P_jac_structure(w, rows, cols);
  for (int k = 0; k < P_NNZJ; k++) jv[rows[k]] += jacobian[k] * v[cols[k]];
  P_hess_structure(w, rows, cols);
  for (int k = 0; k < P_NNZH; k++) {
    hv[rows[k]] += hessian[k] * v[cols[k]];
    if (rows[k] != cols[k]) hv[cols[k]] += hessian[k] * v[rows[k]];
  }
  const double *parts[] = {&f, g, c, jv, product, hv};
  const size_t lengths[] = {1, P_N, P_M, P_M, P_N, P_N};
  FILE *file = fopen("results.bin", "wb");
  for (int k = 0; k < 6; k++) fwrite(parts[k], sizeof(double), lengths[k], file);
  fclose(file);
}

static double seconds_for(int which, int calls) {
  static int turn;
  struct timespec started, ended;
  clock_gettime(CLOCK_MONOTONIC, &started);
  for (int done = 0; done < calls; done++) evaluate(which, x[turn = 1 - turn]);
  clock_gettime(CLOCK_MONOTONIC, &ended);
  return (double)(ended.tv_sec - started.tv_sec) + 1e-9 * (double)(ended.tv_nsec - started.tv_nsec);
}

/* The same method as timing.ts. */
static double seconds_per_call(int which) {
  int calls = 2;
  while (seconds_for(which, calls) < 0.001 || seconds_for(which, calls) < 0.001) calls *= 2;
  double fastest = 1e9, spent = 0;
  for (int batches = 0; batches < 7 || spent < 0.15; batches++) {
    const double seconds = seconds_for(which, calls);
    if (seconds < fastest) fastest = seconds;
    spent += seconds;
  }
  return fastest / calls;
}

int main(int count, char **words) {
  const size_t length = 3 * P_N + P_M;
  double *inputs = zeros(length);
  FILE *file = fopen("inputs.bin", "rb");
  if (count != 2 || !file || fread(inputs, sizeof(double), length, file) != length || !(w = P_create())) return 1;
  x[0] = inputs, x[1] = x[0] + P_N, y = x[1] + P_N, v = y + P_M;
  g = zeros(P_N), product = zeros(P_N), c = zeros(P_M), jacobian = zeros(P_NNZJ), hessian = zeros(P_NNZH);
  if (strcmp(words[1], "check") == 0)
    write_results();
  else
    for (int which = 0; which < 3; which++) printf("%g\n", seconds_per_call(which));
  return 0;
}
