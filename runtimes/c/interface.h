#ifdef __cplusplus
extern "C" {
#endif

/* Holds the problem's data and all the memory that its evaluations need. Give each thread its own. */
typedef struct PROBLEM_workspace PROBLEM_workspace;

/* Returns NULL if memory is short. No other function of this interface allocates. */
PROBLEM_workspace *PROBLEM_create(void);
void PROBLEM_destroy(PROBLEM_workspace *w);

/* The numbers of variables, of constraints, and of entries in the Jacobian and in the Hessian's lower triangle. */
void PROBLEM_sizes(int *n, int *m, int *nnzj, int *nnzh);
/* These two skip an array that is NULL. A missing bound is infinite. */
void PROBLEM_start(PROBLEM_workspace *w, double *x0, double *y0);
void PROBLEM_bounds(PROBLEM_workspace *w, double *xlower, double *xupper, double *clower, double *cupper);
/* Like snprintf, these write at most `size` bytes and return the name's length, or -1 if there is no such index. */
int PROBLEM_xname(PROBLEM_workspace *w, int index, char *name, size_t size);
int PROBLEM_cname(PROBLEM_workspace *w, int index, char *name, size_t size);

/* Indices count from 0. Entries are sorted by row, and then by column. */
void PROBLEM_jac_structure(PROBLEM_workspace *w, int *rows, int *cols);
void PROBLEM_hess_structure(PROBLEM_workspace *w, int *rows, int *cols);

/* In all that follow, an output must not overlap another argument. */
double PROBLEM_obj(PROBLEM_workspace *w, const double *x);
double PROBLEM_obj_grad(PROBLEM_workspace *w, const double *x, double *g);
void PROBLEM_cons(PROBLEM_workspace *w, const double *x, double *c);
void PROBLEM_cons_jac(PROBLEM_workspace *w, const double *x, double *c, double *values);
void PROBLEM_jprod(PROBLEM_workspace *w, const double *x, const double *v, double *out);
void PROBLEM_jtprod(PROBLEM_workspace *w, const double *x, const double *y, double *out);

/* The Hessian is that of weight f(x) + y'c(x). */
void PROBLEM_hess(PROBLEM_workspace *w, const double *x, const double *y, double weight, double *values);
void PROBLEM_hprod(PROBLEM_workspace *w, const double *x, const double *y, double weight, const double *v, double *out);
/* For many products at one point: the first copies x and y and does their share of the work, once. */
void PROBLEM_hprod_at(PROBLEM_workspace *w, const double *x, const double *y, double weight);
void PROBLEM_hprod_again(PROBLEM_workspace *w, const double *v, double *out);

#ifdef __cplusplus
}
#endif
