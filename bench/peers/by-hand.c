/* Gradients written by hand, as the limit for one core: by-hand NAME N MODE. The protocol is described in protocol.ts. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Each returns f. `work` has room for n + 4 numbers, and starts as zeros. */
typedef double Gradient(int n, const double *restrict x, double *restrict g, double *restrict work);

static double arwhead(int n, const double *restrict x, double *restrict g, double *restrict work) {
  const double last = x[n - 1] * x[n - 1];
  double f = 0, total = 0;
  (void)work;
  for (int i = 0; i < n - 1; i++) {
    const double a = x[i] * x[i] + last;
    f += a * a - 4 * x[i] + 3;
    g[i] = 4 * a * x[i] - 4;
    total += a;
  }
  g[n - 1] = 4 * total * x[n - 1];
  return f;
}

static double bdqrtic(int n, const double *restrict x, double *restrict g, double *restrict work) {
  const double last = 5 * x[n - 1] * x[n - 1];
  double *band = work + 3;
  double f = 0, total = 0;
  for (int i = 0; i < n - 4; i++) {
    const double line = 3 - 4 * x[i];
    band[i] = x[i] * x[i] + 2 * x[i + 1] * x[i + 1] + 3 * x[i + 2] * x[i + 2] + 4 * x[i + 3] * x[i + 3] + last;
    f += line * line + band[i] * band[i];
    total += band[i];
  }
  for (int i = 0; i < n - 1; i++) {
    const double bands = band[i] + 2 * band[i - 1] + 3 * band[i - 2] + 4 * band[i - 3];
    g[i] = 4 * x[i] * bands + 32 * x[i] - 24;
  }
  for (int i = n - 4; i < n - 1; i++) g[i] -= 32 * x[i] - 24;
  g[n - 1] = 20 * total * x[n - 1];
  return f;
}

/* The sine and the cosine have a loop each, since compilers join them into a call that they cannot vectorise. */
static double cosine(int n, const double *restrict x, double *restrict g, double *restrict work) {
  double *sine = work + 1;
  double f = 0;
  for (int i = 0; i < n - 1; i++) f += cos(x[i] * x[i] - 0.5 * x[i + 1]);
  for (int i = 0; i < n - 1; i++) sine[i] = sin(x[i] * x[i] - 0.5 * x[i + 1]);
  for (int i = 0; i < n; i++) g[i] = 0.5 * sine[i - 1] - 2 * x[i] * sine[i];
  return f;
}

static Gradient *volatile gradient;
static double *points, *g, *work;
static int n;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double seconds_for(int calls) {
  const double started = now();
  for (int call = 0; call < calls; call++) gradient(n, points + call % 2 * n, g, work);
  return now() - started;
}

/* The same method as timing.ts. */
static double seconds_per_call(void) {
  int calls = 2;
  double fastest = 1e9, spent = 0;
  while (fmin(seconds_for(calls), seconds_for(calls)) < 0.001) calls *= 2;
  for (int batches = 0; batches < 7 || spent < 0.15; batches++) {
    const double seconds = seconds_for(calls);
    fastest = fmin(fastest, seconds);
    spent += seconds;
  }
  return fastest / calls;
}

int main(int count, char **args) {
  if (count != 4) return 2;
  gradient = !strcmp(args[1], "ARWHEAD") ? arwhead : !strcmp(args[1], "BDQRTIC") ? bdqrtic : cosine;
  n = atoi(args[2]);
  points = calloc(2 * n, sizeof(double));
  g = calloc(n, sizeof(double));
  work = calloc(n + 4, sizeof(double));
  FILE *file = fopen("inputs.bin", "rb");
  if (!file || fread(points, sizeof(double), 2 * n, file) != 2 * (size_t)n) return 1;
  fclose(file);

  if (strcmp(args[3], "check")) return printf("%g\n", seconds_per_call()) < 0;
  const double f = gradient(n, points, g, work);
  if (!(file = fopen("results.bin", "wb"))) return 1;
  fwrite(&f, sizeof f, 1, file);
  fwrite(g, sizeof(double), n, file);
  return fclose(file);
}
