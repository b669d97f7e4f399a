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

/* Adds weights[i] a_i a_i' to a lower triangle, for each row a_i of the matrix with `members` and `entries`. */
typedef struct {
  double *target;
  Rows pattern, members;
  const double *entries, *weights;
} Squares;

INLINE void add_multiple(double *restrict row, const int *at, const double *entries, ptrdiff_t count, double factor) {
  ptrdiff_t k = 0;
  if (at[count - 1] - at[0] == count - 1) {
    for (; k + LANES <= count; k += LANES) store_add(row + at[0] + k, load(entries + k) * factor);
  } else {
    for (; k + LANES <= count; k += LANES) scatter_add(row, at + k, load(entries + k) * factor);
  }
  for (; k < count; k++) row[at[k]] += factor * entries[k];
}

/*
 * A row of the triangle at a time, by way of a dense copy unless it has no gaps. `memberships` gives each variable's
 * places among the members, and `owners` the row of each place.
 */
OUTLINE void add_squares(Squares squares, int height, Rows memberships, const int *owners, double *dense) {
  const Rows pattern = squares.pattern, members = squares.members;
  for (int row = 0; row < height; row++) {
    if (memberships.start[row] == memberships.start[row + 1]) continue;
    const ptrdiff_t first = pattern.start[row], end = pattern.start[row + 1];
    const bool is_direct = row - pattern.items[first] == end - first - 1 && first >= pattern.items[first];
    double *sums = is_direct ? squares.target + (first - pattern.items[first]) : dense;
    for (int k = memberships.start[row]; k < memberships.start[row + 1]; k++) {
      const ptrdiff_t slot = memberships.items[k], from = members.start[owners[slot]];
      const double factor = squares.weights[owners[slot]] * squares.entries[slot];
      add_multiple(sums, members.items + from, squares.entries + from, slot - from + 1, factor);
    }
    for (ptrdiff_t entry = first; !is_direct && entry < end; entry++) {
      squares.target[entry] += dense[pattern.items[entry]];
      dense[pattern.items[entry]] = 0;
    }
  }
}

enum { TILE = 4, PANEL_ROWS = 64 };

/* Adds the product of TILE columns of one panel with LANES of another. All three matrices have rows of `width`. */
INLINE void add_tile(double *sums, const double *left, const double *right, ptrdiff_t width, ptrdiff_t height) {
  Lanes a = all(0), b = a, c = a, d = a;
  for (ptrdiff_t k = 0; k < height * width; k += width) {
    const Lanes row = load(right + k);
    a += row * left[k];
    b += row * left[k + 1];
    c += row * left[k + 2];
    d += row * left[k + 3];
  }
  store_add(sums, a);
  store_add(sums + width, b);
  store_add(sums + 2 * width, c);
  store_add(sums + 3 * width, d);
}

/*
 * Squares that share their variables, as dense matrix products. Row b of `owners` and of `variables` gives block b.
 * `space` holds two panels and a square of the widest block, and `columns` a number for each of the problem's
 * variables.
 */
OUTLINE void add_blocks(Squares squares, int count, Rows owners, Rows variables, double *space, int *columns) {
  for (int block = 0; block < count; block++) {
    const int *own = variables.items + variables.start[block],
              size = variables.start[block + 1] - variables.start[block];
    const ptrdiff_t width = (size + TILE - 1) / TILE * TILE;
    double *plain = space, *weighted = plain + PANEL_ROWS * width, *sums = weighted + PANEL_ROWS * width;
    for (int k = 0; k < size; k++) columns[own[k]] = k + 1;
    clear(sums, (size_t)(width * width));

    for (int next = owners.start[block], end = owners.start[block + 1]; next < end;) {
      ptrdiff_t height = 0;
      for (; height < PANEL_ROWS && next < end; height++, next++) {
        const int owner = owners.items[next];
        clear(plain + height * width, (size_t)width);
        clear(weighted + height * width, (size_t)width);
        for (int slot = squares.members.start[owner]; slot < squares.members.start[owner + 1]; slot++) {
          const ptrdiff_t cell = height * width + columns[squares.members.items[slot]] - 1;
          plain[cell] = squares.entries[slot];
          weighted[cell] = squares.weights[owner] * squares.entries[slot];
        }
      }
      for (ptrdiff_t row = 0; row < width; row += TILE) {
        for (ptrdiff_t col = 0; col < row + TILE; col += LANES)
          add_tile(sums + row * width + col, weighted + row, plain + col, width, height);
      }
    }

    for (int k = 0; k < size; k++) {
      for (int entry = squares.pattern.start[own[k]]; entry < squares.pattern.start[own[k] + 1]; entry++) {
        const int column = columns[squares.pattern.items[entry]];
        if (column) squares.target[entry] += sums[k * width + column - 1];
      }
    }
    for (int k = 0; k < size; k++) columns[own[k]] = 0;
  }
}
