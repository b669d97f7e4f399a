/*
 * Steepest descent on Rosenbrock's function, through the small interface.
 *
 *     cutegrad export ROSENBR --to c --out .
 *     cc -O3 -I. descent.c ROSENBR.c -lm -o descent
 */
#include <stdio.h>

#define CUTEGRAD_DECLARATIONS_ONLY
#include "ROSENBR.c"

int main(void) {
  double x[ROSENBR_N], g[ROSENBR_N];
  ROSENBR_workspace *w = ROSENBR_create();
  if (!w) return 1;
  ROSENBR_start(w, x, NULL);
  for (int iteration = 0; iteration < 50000; iteration++) {
    ROSENBR_obj_grad(w, x, g);
    for (int j = 0; j < ROSENBR_N; j++) x[j] -= 0.001 * g[j];
  }
  printf("f(%.4f, %.4f) = %.4f\n", x[0], x[1], ROSENBR_obj(w, x));
  ROSENBR_destroy(w);
  return 0;
}
