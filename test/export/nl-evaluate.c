/*
 * Reads STUB.nl with AMPL's solver library, and prints what it makes of it, a named list of numbers on each line.
 *     evaluate STUB pfgh|fg < points
 * The input is binary doubles: for each point x, then y, then v, in the file's order. The reader fg has no Hessian.
 */
#include "asl.h"

static void list(const char *name, const real *values, int count, int stride) {
  printf("%s", name);
  for (int k = 0; k < count; k++) printf(" %.17g", values[k * stride]);
  printf("\n");
}

static real *zeros(size_t count) { return calloc(count + 1, sizeof(real)); }

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int has_hessian = !strcmp(argv[2], "pfgh");
  ASL *asl = ASL_alloc(has_hessian ? ASL_read_pfgh : ASL_read_fg);
  FILE *file = jac0dim(argv[1], (fint)strlen(argv[1]));
  int n = n_var, m = n_con;
  X0 = zeros(n);
  pi0 = zeros(m);
  if (has_hessian) pfgh_read(file, ASL_findgroups);
  else fg_read(file, 0);

  real sign = n_obj && objtype[0] ? -1 : 1, *integer = zeros(n);
  int ends[] = {nlvb, nlvc, nlvo, n}, counts[] = {nlvbi, nlvci, nlvoi, nbv + niv};
  for (int block = 0; block < 4; block++)
    for (int k = 1; k <= counts[block]; k++) integer[ends[block] - k] = 1;
  list("sign", &sign, 1, 1);
  list("integer", integer, n, 1);
  list("x0", X0, n, 1);
  list("duals", pi0, m, 1);
  list("xlower", LUv, n, 2);
  list("xupper", LUv + 1, n, 2);
  list("clower", LUrhs, m, 2);
  list("cupper", LUrhs + 1, m, 2);

  real *x = zeros(2 * n + m), *y = x + n, *v = y + m, *g = zeros(n), *c = zeros(m), *J = zeros(nzc);
  real *H = has_hessian ? zeros(sphsetup(-1, n_obj > 0, m > 0, 1)) : NULL;
  while (fread(x, sizeof(real), 2 * n + m, stdin) == (size_t)(2 * n + m)) {
    fint error = 0;
    real f = n_obj ? sign * objval(0, x, &error) : 0, *Jv = zeros(m), *Hv = zeros(n);
    if (!error && m) conval(x, c, &error);
    if (!error) list("f", &f, 1, 1), list("c", c, m, 1);

    if (!error && n_obj) objgrd(0, x, g, &error);
    if (!error && m) jacval(x, J, &error);
    for (int j = 0; j < n; j++) g[j] *= sign;
    for (int i = 0; i < m; i++)
      for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) Jv[i] += J[entry->goff] * v[entry->varno];
    if (!error) list("g", g, n, 1), list("Jv", Jv, m, 1);

    Jmp_buf failure;
    err_jmp1 = &failure;
    if (!error && has_hessian && !setjmp(failure.jb)) {
      sphes(H, -1, n_obj ? &sign : NULL, m ? y : NULL);
      for (int j = 0; j < n; j++)
        for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
          fint i = sputinfo->hrownos[k];
          Hv[i] += H[k] * v[j];
          if (i != j) Hv[j] += H[k] * v[i];
        }
      list("Hv", Hv, n, 1);
    }
    err_jmp1 = NULL;
    printf("end\n");
  }
  return 0;
}
