/* ---- Several iterations at once: vectors under gcc and clang, and plain doubles elsewhere ---- */

#if defined(CUTEGRAD_NO_VECTORS) || !defined(__GNUC__) || !(defined(__x86_64__) || defined(__aarch64__))
#define LANES 1
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif

#if LANES == 1

typedef double Lanes;
typedef int Mask;
typedef struct { Lanes first, second; } Pair;

INLINE Lanes all(double a) { return a; }
INLINE Mask truth(bool a) { return a; }
INLINE Mask first_lanes(ptrdiff_t count) { return count > 0; }
INLINE Lanes choose(Mask test, Lanes a, Lanes b) { return test ? a : b; }
INLINE Lanes only(Mask test, Lanes a) { return test ? a : 0; }
INLINE Lanes lanes_abs(Lanes a) { return fabs(a); }
INLINE Lanes lanes_sqrt(Lanes a) { return sqrt(a); }
INLINE Lanes each(double (*f)(double), Lanes a) { return f(a); }
INLINE Lanes each2(double (*f)(double, double), Lanes a, Lanes b) { return f(a, b); }
INLINE double total(Lanes a) { return a; }

INLINE Lanes load(const double *p) { return *p; }
INLINE void store(double *p, Lanes a) { *p = a; }
INLINE Lanes gather(const double *p, const int *at) { return p[*at]; }
INLINE Lanes look_up(const double *p, Lanes at) { return p[(ptrdiff_t)at]; }
INLINE void scatter(double *p, const int *at, Lanes a) { p[*at] = a; }
INLINE void scatter_add(double *p, const int *at, Lanes a) { p[*at] += a; }
INLINE Pair gather_pair(const double *p, const int *at) { return (Pair){p[*at], p[*at + 1]}; }
INLINE void scatter_pair(double *p, const int *at, Lanes a, Lanes b) { p[*at] = a, p[*at + 1] = b; }
INLINE void scatter_add_pair(double *p, const int *at, Lanes a, Lanes b) { p[*at] += a, p[*at + 1] += b; }

#else

typedef double Lanes __attribute__((vector_size(8 * LANES)));
/* Each lane is all ones or all zeros. */
typedef uint64_t Mask __attribute__((vector_size(8 * LANES)));
typedef struct { Lanes first, second; } Pair;
/* These two may start at any double of an array. */
typedef double StoredLanes __attribute__((vector_size(8 * LANES), aligned(8)));
typedef double Neighbours __attribute__((vector_size(16), aligned(8)));

/* What only the third and fourth lanes need. */
#if LANES == 4
#define UPPER(...) __VA_ARGS__
#else
#define UPPER(...)
#endif

#ifdef __has_builtin
#define HAS_BUILTIN(name) __has_builtin(name)
#else
#define HAS_BUILTIN(name) 0
#endif

INLINE Lanes all(double a) { return (Lanes){a, a, UPPER(a, a)}; }
INLINE Mask truth(bool a) { return (Mask)all(0) - (uint64_t)a; }
INLINE Mask first_lanes(ptrdiff_t count) { return (Mask)((Lanes){0, 1, UPPER(2, 3)} < all((double)count)); }
INLINE Lanes choose(Mask test, Lanes a, Lanes b) { return (Lanes)((test & (Mask)a) | (~test & (Mask)b)); }
INLINE Lanes only(Mask test, Lanes a) { return (Lanes)(test & (Mask)a); }
INLINE Lanes lanes_abs(Lanes a) { return (Lanes)((Mask)a & (UINT64_MAX >> 1)); }
INLINE double total(Lanes a) { return (a[0] + a[1]) UPPER(+(a[2] + a[3])); }

/* A function of the C library, a lane at a time. */
OUTLINE Lanes each(double (*f)(double), Lanes a) { return (Lanes){f(a[0]), f(a[1]), UPPER(f(a[2]), f(a[3]))}; }
OUTLINE Lanes each2(double (*f)(double, double), Lanes a, Lanes b) {
  return (Lanes){f(a[0], b[0]), f(a[1], b[1]), UPPER(f(a[2], b[2]), f(a[3], b[3]))};
}

/* Compilers do not put sqrt itself in a vector, because it may have to set errno. */
INLINE Lanes lanes_sqrt(Lanes a) {
#if HAS_BUILTIN(__builtin_elementwise_sqrt)
  return __builtin_elementwise_sqrt(a);
#elif LANES == 4
  return __builtin_ia32_sqrtpd256(a);
#elif defined(__x86_64__)
  return __builtin_ia32_sqrtpd(a);
#else
  return (Lanes){sqrt(a[0]), sqrt(a[1])};
#endif
}

INLINE Lanes load(const double *p) { return *(const StoredLanes *)p; }
INLINE void store(double *p, Lanes a) { *(StoredLanes *)p = a; }
INLINE Lanes gather(const double *p, const int *at) { return (Lanes){p[at[0]], p[at[1]], UPPER(p[at[2]], p[at[3]])}; }
INLINE Lanes look_up(const double *p, Lanes at) {
  return gather(p, (const int[]){(int)at[0], (int)at[1], UPPER((int)at[2], (int)at[3])});
}
INLINE void scatter(double *p, const int *at, Lanes a) {
  p[at[0]] = a[0], p[at[1]] = a[1] UPPER(, p[at[2]] = a[2], p[at[3]] = a[3]);
}
/* A lane at a time, since two of them may add to one place. */
INLINE void scatter_add(double *p, const int *at, Lanes a) {
  p[at[0]] += a[0], p[at[1]] += a[1] UPPER(, p[at[2]] += a[2], p[at[3]] += a[3]);
}

/* Where a lane uses two neighbouring doubles, one access serves both. */
#if LANES == 2
INLINE Lanes evens(Lanes a, Lanes b) { return (Lanes){a[0], b[0]}; }
INLINE Lanes odds(Lanes a, Lanes b) { return (Lanes){a[1], b[1]}; }
#define LOWER_HALF(a) (a)
#define JOINED(low, high) (low)
#elif defined(__clang__)
INLINE Lanes evens(Lanes a, Lanes b) { return __builtin_shufflevector(a, b, 0, 4, 2, 6); }
INLINE Lanes odds(Lanes a, Lanes b) { return __builtin_shufflevector(a, b, 1, 5, 3, 7); }
#define LOWER_HALF(a) __builtin_shufflevector(a, a, 0, 1)
#define UPPER_HALF(a) __builtin_shufflevector(a, a, 2, 3)
#define JOINED(low, high) __builtin_shufflevector(low, high, 0, 1, 2, 3)
#else
INLINE Lanes evens(Lanes a, Lanes b) { return __builtin_ia32_unpcklpd256(a, b); }
INLINE Lanes odds(Lanes a, Lanes b) { return __builtin_ia32_unpckhpd256(a, b); }
#define LOWER_HALF(a) __builtin_ia32_pd_pd256(a)
#define UPPER_HALF(a) __builtin_ia32_vextractf128_pd256(a, 1)
#define JOINED(low, high) __builtin_ia32_vinsertf128_pd256(__builtin_ia32_pd256_pd(low), high, 1)
#endif
#define READ(lane) (*(const Neighbours *)(p + at[lane]))
#define WRITE(lane) (*(Neighbours *)(p + at[lane]))

INLINE Pair gather_pair(const double *p, const int *at) {
  const Lanes even = JOINED(READ(0), READ(2)), odd = JOINED(READ(1), READ(3));
  return (Pair){evens(even, odd), odds(even, odd)};
}
INLINE void scatter_pair(double *p, const int *at, Lanes a, Lanes b) {
  const Lanes even = evens(a, b), odd = odds(a, b);
  WRITE(0) = LOWER_HALF(even), WRITE(1) = LOWER_HALF(odd);
  UPPER(WRITE(2) = UPPER_HALF(even), WRITE(3) = UPPER_HALF(odd);)
}
INLINE void scatter_add_pair(double *p, const int *at, Lanes a, Lanes b) {
  const Lanes even = evens(a, b), odd = odds(a, b);
  WRITE(0) += LOWER_HALF(even), WRITE(1) += LOWER_HALF(odd);
  UPPER(WRITE(2) += UPPER_HALF(even), WRITE(3) += UPPER_HALF(odd);)
}

#endif

INLINE void store_add(double *p, Lanes a) { store(p, load(p) + a); }
INLINE Lanes lanes_min(Lanes a, Lanes b) { return choose((Mask)(a < b) | (Mask)(a != a), a, b); }
INLINE Lanes lanes_max(Lanes a, Lanes b) { return choose((Mask)(a > b) | (Mask)(a != a), a, b); }

/*
 * Steps k through `count` iterations, which are at least LANES. If they do not divide evenly, the first step is short,
 * and the second repeats some iterations. A sum must take only the lanes that are `fresh`.
 */
#define FOR_LANES(count)                                          \
  ptrdiff_t step = ((count) - 1) % LANES + 1;                     \
  Mask fresh = first_lanes(step);                                 \
  for (ptrdiff_t k = 0; (void)fresh, k < (count); k += step, step = LANES, fresh = truth(1))
