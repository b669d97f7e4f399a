/* ---- The workspace, whose arrays are unpacked when they are first needed ---- */

enum { N = PROBLEM_N, M = PROBLEM_M, NNZJ = PROBLEM_NNZJ, NNZH = PROBLEM_NNZH };
enum { ARRAY_COUNT = sizeof ARRAYS / sizeof *ARRAYS, PLAN_COUNT = sizeof PLANS / sizeof *PLANS };

typedef struct PROBLEM_workspace {
  void *arrays[ARRAY_COUNT];
  bool is_unpacked[ARRAY_COUNT], is_ready[PLAN_COUNT];
  /* Where products are repeated. No array may be empty in C. */
  double x[N + 1], y[M + 1], weight;
  /* For a problem with intermediates. */
  int progress;
} Workspace;

enum { CACHE_LINE = 64 };

static size_t bytes_of(const Array *array) {
  const size_t bytes = (size_t)array->length * (array->holds_doubles ? sizeof(double) : sizeof(int));
  return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

OUTLINE Workspace *new_workspace(void) {
  size_t bytes = sizeof(Workspace) + CACHE_LINE;
  for (int id = 0; id < ARRAY_COUNT; id++) bytes += bytes_of(&ARRAYS[id]);
  Workspace *w = calloc(bytes, 1);
  if (!w) return NULL;
  char *next = (char *)(w + 1);
  next += -(uintptr_t)next % CACHE_LINE;
  for (int id = 0; id < ARRAY_COUNT; id++) {
    w->arrays[id] = next;
    next += bytes_of(&ARRAYS[id]);
  }
  return w;
}

/* A place in a text that comes in pieces, since C limits the length of a string. */
typedef struct {
  const char *const *piece;
  const char *next;
} Reader;

/* A number in base 28, lowest digit first. The digits count from ']', but the last one from '#'. */
OUTLINE int64_t read_number(Reader *reader) {
  for (int64_t number = 0, unit = 1;; unit *= 28) {
    if (!*reader->next) reader->next = *++reader->piece;
    const char digit = *reader->next++;
    if (digit < ']') return number + unit * (digit - '#');
    number += unit * (digit - ']');
  }
}

/*
 * An even number in the text gives the step to the next entry. An odd one gives a period, and is followed by how many
 * entries carry on with that period: either the steps repeat, or each entry advances as it did in the last period.
 */
OUTLINE void unpack(int *list, int length, const char *const *text) {
  Reader reader = {text, *text};
  for (int64_t k = 0; k < length;) {
    const int64_t word = read_number(&reader), size = word / 4;
    if (word % 2 == 0) {
      list[k] = (int)((k ? list[k - 1] : 0) + (word % 4 ? -size : size));
      k++;
      continue;
    }
    const int64_t lag = word % 4 == 1 ? 1 : size;
    for (const int64_t end = k + read_number(&reader); k < end; k++) {
      list[k] = (int)((int64_t)list[k - lag] + list[k - size] - list[k - size - lag]);
    }
  }
}

OUTLINE double value_at(const Segment *segment, int position) {
  const int k = position - segment->start;
  if (segment->values) return segment->values[k];
  const double t = (segment->first + (double)segment->step * k) / segment->divisor * segment->unit;
  /* Volatile, so that no compiler fuses the product with the sum. */
  const volatile double product = (segment->power == 2 ? t * t : t) * segment->factor;
  return product + segment->constant;
}

OUTLINE const void *array_of(Workspace *w, int id) {
  const Array *array = &ARRAYS[id];
  char *bytes = w->arrays[id];
  if (w->is_unpacked[id] || !array->text) return bytes;
  unpack(w->arrays[id], array->length, array->text);
  const Segment *segment = array->segments;
  /* From the end, because each double takes the room of two positions. */
  for (size_t k = segment ? (size_t)array->length : 0; k-- > 0;) {
    int position;
    memcpy(&position, bytes + k * sizeof(int), sizeof(int));
    while (position < segment->start) segment--;
    while (position >= segment->end) segment++;
    const double value = value_at(segment, position);
    memcpy(bytes + k * sizeof(double), &value, sizeof(double));
  }
  w->is_unpacked[id] = true;
  return bytes;
}

OUTLINE Rows rows_of(Workspace *w, int start, int items) { return (Rows){array_of(w, start), array_of(w, items)}; }

OUTLINE void run_plan(Workspace *w, int plan, const double *x, const double *v, const double *y, double weight,
                      double *first, double *second) {
  const Call call = {w->arrays, x, v, y, &weight, first, second};
  if (!w->is_ready[plan]) {
    for (const int *id = PLANS[plan].needs; *id >= 0; id++) array_of(w, *id);
    w->is_ready[plan] = true;
  }
  PLANS[plan].run(&call);
}

/* Writes at most `size` characters of a name, with no terminator, and returns its whole length. */
OUTLINE int spell(Workspace *w, const Names *names, int index, char *name, size_t size) {
  const int *forms = array_of(w, names->forms), *numbers = array_of(w, names->numbers);
  size_t length = 0;
  numbers += (size_t)index * (size_t)names->width;
  for (const char *next = names->texts[forms[index]]; *next; next++) {
    char reversed[10] = {*next};
    int count = 1;
    /* This character stands for the name's next number. */
    if (*next == '\1') {
      int number = *numbers++;
      for (count = 0; count == 0 || number > 0; number /= 10) reversed[count++] = (char)('0' + number % 10);
    }
    for (; count-- > 0; length++) {
      if (length < size) name[length] = reversed[count];
    }
  }
  return (int)length;
}
