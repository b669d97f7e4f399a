/* ---- What a problem with intermediates is made of. Each int that is not a count is the number of an array. ---- */

/* A sparse matrix whose entry k is entry source[k] of some values. */
typedef struct {
  int start, cols, source;
} Links;

/*
 * How a matrix by x follows from one by the inputs. From each seed, a sweep runs forwards through the intermediates,
 * crosses the middle matrix, and runs backwards to the outputs that the seed reaches. Then the entries at `order` are
 * picked. A part that is missing is -1.
 */
typedef struct {
  int seeds, outputs;
  bool is_lower;
  Links forward, middle, backward;
  int reach_start, reach_cols, order, unordered;
} Route;

/* Two sums, so that each addition need not wait for the last. */
INLINE double dot(Rows rows, int row, const double *values, const double *x) {
  double even = 0, odd = 0;
  ptrdiff_t k = rows.start[row];
  const ptrdiff_t end = rows.start[row + 1];
  for (; k + 1 < end; k += 2) {
    even += values[k] * x[rows.items[k]];
    odd += values[k + 1] * x[rows.items[k + 1]];
  }
  return k < end ? even + odd + values[k] * x[rows.items[k]] : even + odd;
}

/* Sets some intermediates to their linear parts, to which loops then add their elements. */
OUTLINE void set_linear_parts(double *inputs, int n, Rows rows, const double *weights, const double *constants,
                              int from, int to) {
  for (int k = from; k < to; k++) inputs[n + k] = dot(rows, k, weights, inputs) - constants[k];
}
