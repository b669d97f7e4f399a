/* Prints the largest error of each vector function, in units in the last place of the C library's result. */
#include <stddef.h>
#include <stdio.h>

#include "../../../runtimes/c/basics.c"
#include "../../../runtimes/c/lanes.c"
#include "../../../runtimes/c/elementary.c"

static double error_of(Lanes found, double expected) {
  double lanes[LANES];
  store(lanes, found);
  if (lanes[0] == expected || (isnan(lanes[0]) && isnan(expected))) return 0;
  const double error = fabs(lanes[0] - expected) / (nextafter(fabs(expected), HUGE_VAL) - fabs(expected));
  return isnan(error) ? HUGE_VAL : error;
}

static double worst[8];

static void try_at(double x, double y) {
  const Pair both = sine_and_cosine(all(x));
  const double errors[] = {
      error_of(both.first, sin(x)),          error_of(both.second, cos(x)),
      error_of(lanes_exp(all(x)), exp(x)),   error_of(lanes_log(all(x)), log(x)),
      error_of(lanes_sinh(all(x)), sinh(x)), error_of(lanes_cosh(all(x)), cosh(x)),
      error_of(lanes_tanh(all(x)), tanh(x)), error_of(lanes_pow(all(x), all(y)), pow(x, y)),
  };
  for (int k = 0; k < 8; k++) worst[k] = fmax(worst[k], errors[k]);
}

int main(void) {
  const double edges[] = {0, 1, 0.5, 2, 5e-324, 1e-308, 707.9, 709.7, 745, 1e6, 1e22, 1e308, HUGE_VAL, NAN};
  for (int i = 0; i < 28; i++) {
    for (int j = 0; j < 28; j++) try_at(i % 2 ? -edges[i / 2] : edges[i / 2], j % 2 ? -edges[j / 2] : edges[j / 2]);
  }
  for (int k = 1; k < 40000; k++) {
    const double y = 35 * sin(k * 0.77);
    try_at(sin(k) * exp(16 * sin(k * 1.3)), y), try_at(1 + sin(k) / 2, y), try_at(k * 13 * 1.5707963267948966, y / 100);
  }
  for (int k = 0; k < 8; k++) printf("%g\n", worst[k]);
  return 0;
}
