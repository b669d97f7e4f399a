/* ---- Sparse sweeps along a route, with a seed in each lane ---- */

/* Gives up nodes in order of `direction` times their number, highest first. A node is in it at most once. */
typedef struct {
  int *heap, *is_queued, count, direction;
} Queue;

INLINE void enqueue(Queue *queue, int node) {
  if (queue->is_queued[node]) return;
  const int key = queue->direction * node;
  int at = queue->count++;
  for (; at > 0 && queue->heap[(at - 1) / 2] < key; at = (at - 1) / 2) queue->heap[at] = queue->heap[(at - 1) / 2];
  queue->heap[at] = key;
  queue->is_queued[node] = true;
}

INLINE int dequeue(Queue *queue) {
  int *heap = queue->heap, at = 0;
  const int node = queue->direction * heap[0], last = heap[--queue->count];
  for (int child = 1; child < queue->count; at = child, child = 2 * at + 1) {
    child += child + 1 < queue->count && heap[child + 1] > heap[child];
    if (heap[child] <= last) break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  queue->is_queued[node] = false;
  return node;
}

/* A matrix that a sweep crosses. Its columns below `outputs` are outputs, and the others are nodes to visit. */
typedef struct {
  Rows rows;
  const int *source;
  const double *values;
  int outputs;
} Stage;

/* Clears `is_finite` unless all the entries are. */
OUTLINE Stage stage_of(Workspace *w, const Links *links, const double *values, int outputs, bool *is_finite) {
  if (links->start < 0) return (Stage){{NULL, NULL}, NULL, NULL, 0};
  const Stage stage = {rows_of(w, links->start, links->cols), array_of(w, links->source), values, outputs};
  for (int k = 0; k < ARRAYS[links->source].length; k++) *is_finite &= values[stage.source[k]] * 0 == 0;
  return stage;
}

/* Adds `from` times a row to the nodes that it leads to, and to the outputs up to `last`. */
INLINE void spread(const Stage *stage, int row, Lanes from, double *to, int last, bool skips_zeros, Queue *queue) {
  for (ptrdiff_t k = stage->rows.start[row], end = stage->rows.start[row + 1]; k < end; k++) {
    const int col = stage->rows.items[k];
    const double value = stage->values[stage->source[k]];
    if (skips_zeros && value == 0) continue;
    if (col >= stage->outputs) enqueue(queue, col);
    else if (col > last) continue;
    store_add(to + (ptrdiff_t)col * LANES, from * value);
  }
}

INLINE Lanes take(double *space, int node) {
  const Lanes held = load(space + (ptrdiff_t)node * LANES);
  store(space + (ptrdiff_t)node * LANES, all(0));
  return held;
}

/*
 * Where an entry is infinite, a seed that does not reach it must not meet it, so the seeds go one at a time. Of two
 * factors, the one nearer to the result then stops the other if it is 0.
 */
OUTLINE void sweep(Workspace *w, const Route *route, const double *tape, const double *by_inputs, double *out) {
  bool is_finite = true;
  const Stage forward = stage_of(w, &route->forward, tape, 0, &is_finite);
  const Stage middle = stage_of(w, &route->middle, by_inputs, route->outputs, &is_finite);
  const Stage backward = stage_of(w, &route->backward, tape, route->outputs, &is_finite);
  const Rows reach = rows_of(w, route->reach_start, route->reach_cols);
  const ptrdiff_t nodes = ARRAYS[QUEUES].length / 4;
  int *storage = w->arrays[QUEUES];
  Queue ahead = {storage, storage + nodes, 0, -1}, behind = {storage + 2 * nodes, storage + 3 * nodes, 0, 1};
  double *before = w->arrays[BEFORE], *after = w->arrays[AFTER];

  for (int first = 0, width = is_finite ? LANES : 1; first < route->seeds; first += width) {
    const int count = route->seeds - first < width ? route->seeds - first : width;
    const int last = route->is_lower ? first + count - 1 : route->outputs;
    for (int lane = 0; lane < count; lane++) {
      before[(ptrdiff_t)(first + lane) * LANES + lane] = 1;
      enqueue(&ahead, first + lane);
    }
    while (ahead.count) {
      const int node = dequeue(&ahead);
      const Lanes tangent = take(before, node);
      if (forward.source) spread(&forward, node, tangent, before, last, !is_finite, &ahead);
      spread(&middle, node, tangent, after, last, !is_finite, &behind);
    }
    while (behind.count) {
      const int node = dequeue(&behind);
      const bool stops = !is_finite && after[(ptrdiff_t)node * LANES] == 0;
      const Lanes adjoint = take(after, node);
      if (!stops) spread(&backward, node, adjoint, after, last, false, &behind);
    }
    for (int lane = 0; lane < count; lane++) {
      for (int k = reach.start[first + lane]; k < reach.start[first + lane + 1]; k++)
        out[k] = after[(ptrdiff_t)reach.items[k] * LANES + lane];
    }
    for (int k = reach.start[first]; k < reach.start[first + count]; k++) take(after, reach.items[k]);
    /* The block on the diagonal also received its upper triangle. */
    for (int lane = 0; route->is_lower && lane < count; lane++) take(after, first + lane);
  }
}

OUTLINE void reduce(Workspace *w, const Route *route, const double *tape, const double *by_inputs, double *out) {
  if (route->middle.start >= 0) {
    double *swept = route->order < 0 ? out : w->arrays[route->unordered];
    sweep(w, route, tape, by_inputs, swept);
    by_inputs = swept;
  }
  if (route->order < 0) return;
  const int *order = array_of(w, route->order);
  for (int k = 0; k < ARRAYS[route->order].length; k++) out[k] = by_inputs[order[k]];
}
