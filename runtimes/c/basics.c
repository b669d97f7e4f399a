/* ---- What the generated code is made of ---- */

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/*
 * The loops are already simplified and laid out for vector registers, so gcc's higher levels would only take longer.
 * Products and sums are not fused, since a formula such as sqrt(a*a - b*b) could then leave its domain.
 */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__) && defined(__OPTIMIZE__)
#pragma GCC optimize("O1", "strict-aliasing", "fp-contract=off")
#endif

#ifdef __GNUC__
#ifdef __OPTIMIZE__
#define INLINE static inline __attribute__((always_inline, unused))
#else
#define INLINE static inline __attribute__((unused))
#endif
#define OUTLINE static __attribute__((noinline, unused))
/* A kernel that is worth compiling with copies of the elementary functions. */
#define FLATTENED static __attribute__((noinline, flatten))
#else
#define INLINE static inline
#define OUTLINE static
#define FLATTENED static
#endif

/* The numbers from `start` up to `end` of a list. Unless `values` has them, they follow a formula: see `value_at`. */
typedef struct {
  int start, end;
  const double *values;
  int first, step, power;
  double divisor, unit, factor, constant;
} Segment;

/* An array that lives in the workspace. It starts as zeros, unless it has a packed text: see `unpack`. */
typedef struct {
  int length;
  bool holds_doubles;
  const char *const *text;
  /* For doubles, the text gives positions in this list. */
  const Segment *segments;
} Array;

/* Name k is texts[forms[k]], filled in with its `width` entries of `numbers`. Those two are arrays. */
typedef struct {
  const char *const *texts;
  int forms, numbers, width;
} Names;

/* What one run of a plan reads and writes. */
typedef struct {
  void *const *arrays;
  const double *x, *v, *y, *weight;
  double *first, *second;
} Call;

/* How to compute one kind of result. `needs` lists the packed arrays that it reads, and ends with -1. */
typedef struct {
  void (*run)(const Call *call);
  const int *needs;
} Plan;

/* Unlike fmin and fmax, these pass a NaN on. */
INLINE double minimum(double a, double b) { return a < b || a != a ? a : b; }
INLINE double maximum(double a, double b) { return a > b || a != a ? a : b; }

OUTLINE void clear(double *target, size_t count) {
  if (count) memset(target, 0, count * sizeof *target);
}

OUTLINE void copy(double *target, const double *source, size_t count) {
  if (count) memcpy(target, source, count * sizeof *target);
}
