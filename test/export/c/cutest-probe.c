/*
 * Calls every CUTEst routine that an exported file has, and prints lines of "routine quantity values". It links with
 * the Fortran library too. Matrices are printed as products with v, since the order of their entries is free.
 * Arguments: e_order, l_order and v_order. With -DCINT it calls the forms for C.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef CINT
typedef bool Logical;
#define EITHER(name) cutest_cint_##name##_
#define NAME_SIZE 11
#else
typedef int Logical;
#define EITHER(name) cutest_##name##_
#define NAME_SIZE 10
#endif

/* Dense matrices are left out beyond this size. */
#define MAX_DENSE 400

static int n, m, status, unit = 55, silent = 0, buffer = 11;
static Logical yes = 1, no = 0;
static const char *routine;
static double *v;

static void print(const char *quantity, const double *values, int count) {
  printf("%s %s", routine, quantity);
  for (int k = 0; k < count; k++) printf(" %.17g", values[k]);
  printf("\n");
}

static void print_integer(const char *quantity, int value) { print(quantity, &(double){value}, 1); }

static void print_counters(void) {
  extern void cutest_creport_();
  double calls[7], seconds[4];
  int own;
  cutest_creport_(&own, calls, seconds);
  print("calls", calls, 7);
}

#define INVOKE(symbol, name, ...) \
  do {                            \
    extern void symbol();         \
    routine = name, status = 0;   \
    symbol(&status, __VA_ARGS__); \
  } while (0)
#define COUNTED(symbol, name, ...)                     \
  do {                                                 \
    INVOKE(symbol, name, __VA_ARGS__);                 \
    print_integer("status", status), print_counters(); \
  } while (0)
#define EXPANDED(...) COUNTED(__VA_ARGS__)
#define PLAIN(name, ...) COUNTED(cutest_##name##_, #name, __VA_ARGS__)
#define LOGICAL(name, ...) EXPANDED(EITHER(name), #name, __VA_ARGS__)
#define REFUSED(symbol, name, ...)      \
  do {                                  \
    INVOKE(symbol, #name, __VA_ARGS__); \
    print_integer("refusal", status);   \
  } while (0)

/* Of exactly the size that is needed, for the sanitizer, and full of a number that no result should keep. */
static void *blocks[1000];
static int block_count;
static void *fresh(int count, size_t size) {
  void *block = blocks[block_count++] = malloc(count ? (size_t)count * size : 1);
  return memset(block, 0x7e, (size_t)count * size);
}
static double *reals(int count) { return fresh(count, sizeof(double)); }
static int *integers(int count) { return fresh(count, sizeof(int)); }
static double *zeros(int count) { return memset(reals(count), 0, (size_t)count * sizeof(double)); }

static double *wave(int count, double phase) {
  double *values = reals(count);
  for (int k = 0; k < count; k++) values[k] = sin(1.7 * k + phase);
  return values;
}

static void print_names(const char *quantity, const char *names, int count, int size) {
  printf("%s %s", routine, quantity);
  for (int k = 0; k < count; k++) {
    putchar(' ');
    for (int c = 0; c < size; c++)
      putchar(names[k * size + c] == ' ' ? '_' : names[k * size + c] ? names[k * size + c] : '$');
  }
  printf("\n");
}

static void print_flags(const char *quantity, const Logical *flags, int count) {
  double *values = reals(count);
  for (int k = 0; k < count; k++) values[k] = flags[k];
  print(quantity, values, count);
}

static void print_sparse_vector(const char *quantity, int count, const double *values, const int *variables) {
  double *dense = zeros(n);
  for (int k = 0; k < count; k++) dense[variables[k] - 1] += values[k];
  print(quantity, dense, n);
}

/* Function 0 is a gradient, which is printed if it has a name. */
static void print_sparse_jacobian(const char *gradient, int count, const double *values, const int *variables,
                                  const int *functions) {
  double *product = zeros(m), *g = zeros(n);
  for (int k = 0; k < count; k++) {
    if (functions[k])
      product[functions[k] - 1] += values[k] * v[variables[k] - 1];
    else
      g[variables[k] - 1] += values[k];
  }
  print("Jv", product, m);
  if (gradient) print(gradient, g, n);
}

static void print_dense(const char *quantity, const double *matrix, int height, int row_step, int column_step) {
  double *product = zeros(height);
  for (int i = 0; i < height; i++)
    for (int j = 0; j < n; j++) product[i] += matrix[i * row_step + j * column_step] * v[j];
  print(quantity, product, height);
}

static void print_sparse_hessian(const char *quantity, int count, const double *values, const int *rows,
                                 const int *cols) {
  double *product = zeros(n);
  for (int k = 0; k < count; k++) {
    product[rows[k] - 1] += rows[k] <= cols[k] ? values[k] * v[cols[k] - 1] : NAN;
    if (rows[k] != cols[k]) product[cols[k] - 1] += values[k] * v[rows[k] - 1];
  }
  print(quantity, product, n);
}

static void first_order(const double *x, const double *y) {
  double f, *g, *c, *values;
  int lj, lg, count = 0, *variables, *functions;
  PLAIN(cfn, &n, &m, x, &f, c = reals(m));
  print("f", &f, 1), print("c", c, m);
  PLAIN(ccf, &n, &m, x, c = reals(m));
  print("c", c, m);
  LOGICAL(cofg, &n, x, &f, NULL, &no);
  print("f", &f, 1);
  LOGICAL(cofg, &n, x, &f, g = reals(n), &yes);
  print("f", &f, 1), print("g", g, n);
  LOGICAL(clfg, &n, &m, x, y, &f, g = reals(n), &no);
  print("L", &f, 1);
  LOGICAL(clfg, &n, &m, x, y, &f, g = reals(n), &yes);
  print("L", &f, 1), print("gL", g, n);
  PLAIN(cdimsg, &lg);
  LOGICAL(cofsg, &n, x, &f, &count, &lg, values = reals(lg), variables = integers(lg), &yes);
  print("f", &f, 1), print_sparse_vector("g", count, values, variables);

  PLAIN(cdimsj, &lj);
  LOGICAL(csgr, &n, &m, x, y, &no, &count, &lj, values = reals(lj), variables = integers(lj), functions = integers(lj));
  print_sparse_jacobian("g", count, values, variables, functions);
  LOGICAL(csgr, &n, &m, x, y, &yes, &count, &lj, values = reals(lj), variables, functions);
  PLAIN(csgrp, &n, &count, &lj, variables = integers(lj), functions = integers(lj));
  print_sparse_jacobian("gL", count, values, variables, functions);
  PLAIN(cdimscj, &lj);
  count = 0;
  LOGICAL(ccfsg, &n, &m, x, c = reals(m), &count, &lj, values = reals(lj), variables = integers(lj),
          functions = integers(lj), &yes);
  print("c", c, m), print_sparse_jacobian(NULL, count, values, variables, functions);
  PLAIN(csjp, &count, &lj, variables = integers(lj), functions = integers(lj));
  print_sparse_jacobian(NULL, count, values, variables, functions);
  LOGICAL(csj, &n, x, &count, &lj, values = reals(lj), variables = integers(lj), functions = integers(lj));
  print_sparse_jacobian(NULL, count, values, variables, functions);
  LOGICAL(ccfsg, &n, &m, x, c = reals(m), &count, &lj, values, variables, functions, &no);
  print("c", c, m);
  if (m == 0) return;

  LOGICAL(cjprod, &n, &m, &no, &no, x, v, &n, c = reals(m), &m);
  print("Jv", c, m);
  LOGICAL(cjprod, &n, &m, &yes, &yes, NULL, y, &m, g = reals(n), &n);
  print("Jty", g, n);
  LOGICAL(cjprod, &n, &m, &no, &yes, x, y, &m, g = reals(n), &n);
  print("Jty", g, n);
  LOGICAL(cjprod, &n, &m, &yes, &no, NULL, v, &n, c = reals(m), &m);
  print("Jv", c, m);
}

static void second_order(const double *x, const double *y) {
  double y0 = 0.75, *h, *result, *values;
  int lh, lj, count, nnzj, *rows, *cols, *variables, *functions;
  PLAIN(cdimsh, &lh);
  PLAIN(cdimsj, &lj);
  PLAIN(csh, &n, &m, x, y, &count, &lh, h = reals(lh), rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("HLv", count, h, rows, cols);
  PLAIN(cshp, &n, &count, &lh, rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("HLv", count, h, rows, cols);
  PLAIN(cshj, &n, &m, x, &y0, y, &count, &lh, h = reals(lh), rows, cols);
  print_sparse_hessian("HJv", count, h, rows, cols);
  if (m > 0) {
    PLAIN(cshc, &n, &m, x, y, &count, &lh, h = reals(lh), rows, cols);
    print_sparse_hessian("Hcv", count, h, rows, cols);
    LOGICAL(chcprod, &n, &m, &no, x, y, v, result = reals(n));
    print("Hcv", result, n);
    LOGICAL(chcprod, &n, &m, &yes, NULL, NULL, v, result = reals(n));
    print("Hcv", result, n);
    LOGICAL(chjprod, &n, &m, &no, x, &y0, y, v, result = reals(n));
    print("HJv", result, n);
  }
  LOGICAL(csgrsh, &n, &m, x, y, &yes, &nnzj, &lj, values = reals(lj), variables = integers(lj),
          functions = integers(lj), &count, &lh, h = reals(lh), rows, cols);
  print_sparse_jacobian("gL", nnzj, values, variables, functions), print_sparse_hessian("HLv", count, h, rows, cols);
  PLAIN(csgrshp, &n, &nnzj, &lj, variables = integers(lj), functions = integers(lj), &count, &lh, rows = integers(lh),
        cols = integers(lh));
  print_sparse_jacobian("gL", nnzj, values, variables, functions), print_sparse_hessian("HLv", count, h, rows, cols);
  LOGICAL(chprod, &n, &m, &no, x, y, v, result = reals(n));
  print("HLv", result, n);
  for (int k = 0; k < 2; k++) {
    LOGICAL(chprod, &n, &m, &yes, NULL, NULL, v, result = reals(n));
    print("HLv", result, n);
  }
}

/* The leading dimensions have a row to spare. */
static void dense(const double *x, const double *y) {
  int tall = m + 1, wide = n + 1;
  double y0 = 0.75, *g, *c, *J, *H;
  LOGICAL(ccfg, &n, &m, x, c = reals(m), &no, &tall, &n, J = reals(tall * n), &yes);
  print("c", c, m), print_dense("Jv", J, m, 1, tall);
  LOGICAL(ccfg, &n, &m, x, c = reals(m), &yes, &wide, &m, J = reals(wide * m), &yes);
  print_dense("Jv", J, m, wide, 1);
  LOGICAL(ccfg, &n, &m, x, c = reals(m), &no, &(int){1}, &(int){1}, reals(1), &no);
  print("c", c, m);
  LOGICAL(cgr, &n, &m, x, y, &no, g = reals(n), &no, &tall, &n, J = reals(tall * n));
  print("g", g, n), print_dense("Jv", J, m, 1, tall);
  LOGICAL(cgrdh, &n, &m, x, y, &yes, g = reals(n), &yes, &wide, &m, J = reals(wide * m), &wide, H = reals(wide * n));
  print("gL", g, n), print_dense("Jv", J, m, wide, 1), print_dense("HLv", H, n, 1, wide);
  PLAIN(cdh, &n, &m, x, y, &wide, H = reals(wide * n));
  print_dense("HLv", H, n, 1, wide);
  PLAIN(cdhj, &n, &m, x, &y0, y, &wide, H = reals(wide * n));
  print_dense("HJv", H, n, 1, wide);
  if (m > 0) {
    PLAIN(cdhc, &n, &m, x, y, &wide, H = reals(wide * n));
    print_dense("Hcv", H, n, 1, wide);
  }
}

/* Its quantities are those of the function that the line "function" last named. */
static void one_function(int index, const double *x) {
  double f, *g, *h;
  int count, lh, *variables, *rows, *cols;
  print_integer("function", index);
  PLAIN(cifn, &n, &index, x, &f);
  print("fi", &f, 1);
  PLAIN(cigr, &n, &index, x, g = reals(n));
  print("gi", g, n);
  PLAIN(cisgr, &n, &index, x, &count, &n, g = reals(n), variables = integers(n));
  print_sparse_vector("gi", count, g, variables);
  PLAIN(cisgrp, &n, &index, &count, &n, variables = integers(n));
  print_sparse_vector("gi", count, g, variables);
  if (index > 0) {
    LOGICAL(ccifg, &n, &index, x, &f, NULL, &no);
    print("fi", &f, 1);
    LOGICAL(ccifg, &n, &index, x, &f, g = reals(n), &yes);
    print("fi", &f, 1), print("gi", g, n);
    LOGICAL(ccifsg, &n, &index, x, &f, &count, &n, g, variables, &no);
    print("fi", &f, 1);
    LOGICAL(ccifsg, &n, &index, x, &f, &count, &n, g = reals(n), variables = integers(n), &yes);
    print("fi", &f, 1), print_sparse_vector("gi", count, g, variables);
  }
  PLAIN(cdimsh, &lh);
  PLAIN(cish, &n, x, &index, &count, &lh, h = reals(lh), rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("Hiv", count, h, rows, cols);
  PLAIN(cishp, &n, &index, &count, &lh, rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("Hiv", count, h, rows, cols);
  if (n <= MAX_DENSE) {
    PLAIN(cidh, &n, x, &index, &n, h = reals(n * n));
    print_dense("Hiv", h, n, 1, n);
    LOGICAL(chprod, &n, &m, &yes, NULL, NULL, v, g = reals(n));
    print("Hiv", g, n);
  }
}

static void unconstrained(const double *x) {
  double f, calls[4], seconds[4], *g, *h;
  int lh, count, *rows, *cols;
  char *name, *names;
  LOGICAL(unames, &n, name = fresh(NAME_SIZE, 1), names = fresh(n, NAME_SIZE));
  print_names("name", name, 1, NAME_SIZE), print_names("xnames", names, n, NAME_SIZE);
  PLAIN(uvartype, &n, rows = integers(n));
  g = reals(n);
  for (int k = 0; k < n; k++) g[k] = rows[k];
  print("types", g, n);
  PLAIN(ufn, &n, x, &f);
  print("f", &f, 1);
  PLAIN(ugr, &n, x, g = reals(n));
  print("g", g, n);
  LOGICAL(uofg, &n, x, &f, g = reals(n), &yes);
  print("f", &f, 1), print("g", g, n);
  PLAIN(udimsh, &lh);
  PLAIN(ush, &n, x, &count, &lh, h = reals(lh), rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("HLv", count, h, rows, cols);
  PLAIN(ushp, &n, &count, &lh, rows = integers(lh), cols = integers(lh));
  print_sparse_hessian("HLv", count, h, rows, cols);
  PLAIN(ugrsh, &n, x, g = reals(n), &count, &lh, h = reals(lh), rows, cols);
  print("g", g, n), print_sparse_hessian("HLv", count, h, rows, cols);
  LOGICAL(uhprod, &n, &no, x, v, g = reals(n));
  print("HLv", g, n);
  LOGICAL(uhprod, &n, &yes, NULL, v, g = reals(n));
  print("HLv", g, n);
  if (n <= MAX_DENSE) {
    PLAIN(udh, &n, x, &n, h = reals(n * n));
    print_dense("HLv", h, n, 1, n);
    PLAIN(ugrdh, &n, x, g = reals(n), &n, h = reals(n * n));
    print("g", g, n), print_dense("HLv", h, n, 1, n);
  }
  PLAIN(ureport, calls, seconds);
  print("calls", calls, 4);
}

/* Each of these has an array that is too short, or no such constraint. */
static void refusals(const double *x, const double *y) {
  int count, none = 0, lacking = n - 1, beyond = m + 1;
  double *room = reals(n + m + 1);
  REFUSED(cutest_cdh_, cdh, &n, &m, x, y, &lacking, room);
  REFUSED(cutest_csgrp_, csgrp, &n, &count, &none, integers(0), integers(0));
  REFUSED(cutest_cifn_, cifn, &n, &beyond, x, room);
  if (m == 0) return;
  REFUSED(cutest_ccfg_, ccfg, &n, &m, x, room, &(int){1}, &lacking, &m, room, &(int){1});
  REFUSED(cutest_cjprod_, cjprod, &n, &m, &none, &none, x, v, &lacking, room, &m);
  REFUSED(cutest_ccifg_, ccifg, &n, &none, x, room, room, &none);
}

int main(int count, char **words) {
  extern void fortran_open_(), fortran_close_(), cutest_cterminate_(), cutest_uterminate_();
  int orders[3] = {0}, stats[4], *types;
  for (int k = 1; k < count && k <= 3; k++) orders[k - 1] = atoi(words[k]);
  fortran_open_(&unit, "OUTSDIF.d", &status);
  INVOKE(cutest_udimen_, "udimen", &unit, &n);
  print_integer("n", n);
  INVOKE(cutest_cdimen_, "cdimen", &unit, &n, &m);
  print_integer("n", n), print_integer("m", m);

  double *x = reals(n), *xl = reals(n), *xu = reals(n), *y0 = reals(m), *cl = reals(m), *cu = reals(m);
  Logical *equations = fresh(m, sizeof(Logical)), *linear = fresh(m, sizeof(Logical)), flag;
  char *name, *xnames, *cnames;
  LOGICAL(csetup, &unit, &silent, &buffer, &n, &m, x, xl, xu, y0, cl, cu, equations, linear, orders, orders + 1,
          orders + 2);
  print("x0", x, n), print("xl", xl, n), print("xu", xu, n), print("y0", y0, m), print("cl", cl, m), print("cu", cu, m);
  print_flags("equations", equations, m), print_flags("linear", linear, m);
  LOGICAL(cnames, &n, &m, name = fresh(NAME_SIZE, 1), xnames = fresh(n, NAME_SIZE), cnames = fresh(m, NAME_SIZE));
  print_names("name", name, 1, NAME_SIZE), print_names("xnames", xnames, n, NAME_SIZE),
      print_names("cnames", cnames, m, NAME_SIZE);
  LOGICAL(varnames, &n, xnames = fresh(n, NAME_SIZE));
  print_names("xnames", xnames, n, NAME_SIZE);
  LOGICAL(connames, &m, cnames = fresh(m, NAME_SIZE));
  print_names("cnames", cnames, m, NAME_SIZE);
  LOGICAL(probname, name = fresh(NAME_SIZE, 1));
  print_names("name", name, 1, NAME_SIZE);
  LOGICAL(pname, &unit, name = fresh(NAME_SIZE, 1));
  print_names("name", name, 1, NAME_SIZE);
  LOGICAL(classification, &unit, name = fresh(NAME_SIZE + 20, 1));
  print_names("classification", name, 1, NAME_SIZE + 20);
  LOGICAL(cnoobj, &unit, &flag);
  print_flags("noobj", &flag, 1);
  PLAIN(cstats, stats, stats + 1, stats + 2, stats + 3);
  print("stats", (double[]){stats[0], stats[1], stats[2], stats[3]}, 4);
  PLAIN(cvartype, &n, types = integers(n));
  for (int k = 0; k < n; k++) xl[k] = types[k];
  print("types", xl, n);

  double *y = wave(m, 3), *shift = wave(n, 1);
  v = wave(n, 4);
  for (int k = 0; k < n; k++) x[k] += 0.01 * shift[k] * (x[k] != 0 ? fabs(x[k]) : 1);
  routine = "inputs", print("x", x, n), print("y", y, m), print("v", v, n);
  first_order(x, y), second_order(x, y);
  if (n <= MAX_DENSE && m <= MAX_DENSE) dense(x, y);
  for (int index = 0; index <= m; index += index < 2 ? 1 : (m + 1) / 3) one_function(index, x);
  refusals(x, y);
  cutest_cterminate_(&status);

  if (m == 0) {
    PLAIN(usetup, &unit, &silent, &buffer, &n, shift, xl, xu);
    print("xl", xl, n), print("xu", xu, n);
    if (orders[2] == 0) unconstrained(x);
    cutest_uterminate_(&status);
  }
  fortran_close_(&unit, &status);
  while (block_count) free(blocks[--block_count]);
  return status;
}
