/* ---- The passes of a plan that are the same for every problem ---- */

/* A factor of 0 clears the target, even of NaNs. */
OUTLINE void scale(double *target, ptrdiff_t count, double factor) {
  ptrdiff_t k = 0;
  if (factor == 0) clear(target, (size_t)count);
  if (factor == 0 || factor == 1) return;
  for (; k + LANES <= count; k += LANES) store(target + k, load(target + k) * factor);
  for (; k < count; k++) target[k] *= factor;
}

/* Sparse rows: row i is items[start[i]] up to, not including, items[start[i + 1]]. */
typedef struct {
  const int *start, *items;
} Rows;

/*
 * Adds the sum of weights[i] a_i a_i' to a lower triangle, a row at a time, by way of a dense copy of that row.
 * Row i of `members` lists the variables of a_i, and `memberships` gives each variable's places in those lists.
 */
OUTLINE void add_squares(double *restrict target, int height, Rows pattern, Rows members, Rows memberships,
                         const int *owners, const double *entries, const double *weights, double *restrict dense) {
  for (int row = 0; row < height; row++) {
    if (memberships.start[row] == memberships.start[row + 1]) continue;
    for (int k = memberships.start[row]; k < memberships.start[row + 1]; k++) {
      const ptrdiff_t slot = memberships.items[k];
      const double factor = weights[owners[slot]] * entries[slot];
      for (ptrdiff_t other = members.start[owners[slot]]; other <= slot; other++) {
        dense[members.items[other]] += factor * entries[other];
      }
    }
    for (ptrdiff_t entry = pattern.start[row]; entry < pattern.start[row + 1]; entry++) {
      target[entry] += dense[pattern.items[entry]];
      dense[pattern.items[entry]] = 0;
    }
  }
}
