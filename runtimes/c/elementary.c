/* ---- Elementary functions of all lanes at once, to within a few units in the last place ---- */

#if LANES == 1 || defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)

/* A compiler that may reorder sums would undo the roundings that the versions below depend on. */
INLINE Pair sine_and_cosine(Lanes x) { return (Pair){each(sin, x), each(cos, x)}; }
INLINE Lanes lanes_exp(Lanes x) { return each(exp, x); }
INLINE Lanes lanes_log(Lanes x) { return each(log, x); }
INLINE Lanes lanes_pow(Lanes x, Lanes y) { return each2(pow, x, y); }
INLINE Lanes lanes_sinh(Lanes x) { return each(sinh, x); }
INLINE Lanes lanes_cosh(Lanes x) { return each(cosh, x); }
INLINE Lanes lanes_tanh(Lanes x) { return each(tanh, x); }

#else

/* Each reduces its argument to a short interval and sums a Taylor series. Rare arguments go to the C library. */

#define ELEMENTARY static __attribute__((unused))
/* Adding this rounds a double to an integer, which its low bits then hold. */
#define ROUNDER 0x1.8p52
#define SIGN_BIT (UINT64_C(1) << 63)
/* The head is short, so that its product with an exponent is exact. */
#define LN2_HEAD 0x1.62e42feep-1
#define LN2_TAIL 0x1.a39ef35793c76p-33
/* e^x is a normal double while |x| is at most this. */
#define MAX_EXPONENTIAL 708

INLINE bool any(Mask a) {
#if LANES == 4
  return __builtin_expect(__builtin_ia32_movmskpd256((Lanes)a) != 0, 0);
#else
  return __builtin_expect((a[0] | a[1]) != 0, 0);
#endif
}

/* a b + c */
INLINE Lanes fused(Lanes a, Lanes b, Lanes c) {
#if defined(__FMA__) && HAS_BUILTIN(__builtin_elementwise_fma)
  return __builtin_elementwise_fma(a, b, c);
#elif defined(__FMA__)
  return __builtin_ia32_vfmaddpd256(a, b, c);
#else
  return a * b + c;
#endif
}

/* a + b x. A series is summed in such pairs, so that its steps overlap in the processor. */
INLINE Lanes line(Lanes x, double a, double b) { return fused(x, all(b), all(a)); }
INLINE Lanes cubic(Lanes x, double a, double b, double c, double d) {
  return fused(x * x, line(x, c, d), line(x, a, b));
}

ELEMENTARY Pair sine_and_cosine(Lanes x) {
  if (any((Mask)(lanes_abs(x) > 1e6))) return (Pair){each(sin, x), each(cos, x)};
  const Lanes rounded = line(x, ROUNDER, 0x1.45f306dc9c883p-1), k = rounded - ROUNDER;
  /* x - k pi/2, with pi/2 in three parts. */
  const Lanes r =
      fused(k, all(-0x1.3198a2e037073p-69), fused(k, all(-0x1.0b4611a6p-34), fused(k, all(-0x1.921fb544p0), x)));
  const Lanes z = r * r, z2 = z * z, z4 = z2 * z2;
  const Lanes sine_tail = fused(z2, all(-1 / 1307674368e3), line(z, -1 / 39916800., 1 / 6227020800.));
  const Lanes cosine_tail = cubic(z, -1 / 3628800., 1 / 479001600., -1 / 87178291200., 1 / 20922789888e3);
  const Lanes sine = fused(r * z, fused(z4, sine_tail, cubic(z, -1 / 6., 1 / 120., -1 / 5040., 1 / 362880.)), r);
  const Lanes cosine = fused(z, fused(z4, cosine_tail, cubic(z, -1 / 2., 1 / 24., -1 / 720., 1 / 40320.)), all(1));
  /* An odd quadrant swaps the two. Its next bit is the sign of the sine, and the cosine is a quadrant ahead. */
  const Mask quadrant = (Mask)rounded, swap = -(quadrant & 1) & ((Mask)sine ^ (Mask)cosine);
  return (Pair){(Lanes)((Mask)sine ^ swap ^ (quadrant << 62 & SIGN_BIT)),
                (Lanes)((Mask)cosine ^ swap ^ ((quadrant + 1) << 62 & SIGN_BIT))};
}

/* e^x as first (1 + second), where the first is a power of 2. */
INLINE Pair exponential_parts(Lanes x) {
  const Lanes biased = line(x, ROUNDER + 1023, 0x1.71547652b82fep0), k = biased - (ROUNDER + 1023);
  const Lanes r = fused(k, all(-LN2_TAIL), fused(k, all(-LN2_HEAD), x)), r2 = r * r, r4 = r2 * r2;
  const Lanes high = cubic(r, 1 / 3628800., 1 / 39916800., 1 / 479001600., 1 / 6227020800.);
  const Lanes middle = fused(r4, high, cubic(r, 1 / 720., 1 / 5040., 1 / 40320., 1 / 362880.));
  return (Pair){(Lanes)((Mask)biased << 52),
                fused(r2, fused(r4, middle, cubic(r, 1 / 2., 1 / 6., 1 / 24., 1 / 120.)), r)};
}

ELEMENTARY Lanes lanes_exp(Lanes x) {
  if (any((Mask)(lanes_abs(x) > MAX_EXPONENTIAL))) return each(exp, x);
  const Pair parts = exponential_parts(x);
  return parts.first * (parts.second + 1);
}

/* The hyperbolic functions use e^a - 1, so that nothing cancels near 0. */
ELEMENTARY Lanes exponential_less_one(Lanes a) {
  const Pair parts = exponential_parts(a);
  return fused(parts.first, parts.second, parts.first - 1);
}
INLINE Lanes signed_like(Lanes x, Lanes magnitude) { return (Lanes)((Mask)magnitude ^ ((Mask)x & SIGN_BIT)); }

ELEMENTARY Lanes lanes_sinh(Lanes x) {
  if (any((Mask)(lanes_abs(x) > MAX_EXPONENTIAL))) return each(sinh, x);
  const Lanes t = exponential_less_one(lanes_abs(x));
  return signed_like(x, 0.5 * (t + t / (t + 1)));
}

ELEMENTARY Lanes lanes_cosh(Lanes x) {
  if (any((Mask)(lanes_abs(x) > MAX_EXPONENTIAL))) return each(cosh, x);
  const Lanes t = lanes_exp(lanes_abs(x));
  return 0.5 * (t + 1 / t);
}

ELEMENTARY Lanes lanes_tanh(Lanes x) {
  /* Beyond 20, it rounds to 1. */
  const Lanes t = exponential_less_one(2 * lanes_min(lanes_abs(x), all(20)));
  return signed_like(x, t / (t + 2));
}

INLINE Mask is_normal(Lanes x) { return (Mask)(x >= 0x1p-1022) & (Mask)(x < HUGE_VAL); }

/* A positive, normal x as 2^first (1 + second), where 1 + second is between the roots of 1/2 and 2. */
INLINE Pair exponent_and_fraction(Lanes x) {
  const Mask root = (Mask)all(0x1.6a09e667f3bcdp-1), shifted = (Mask)x + ((Mask)all(1) - root);
  return (Pair){(Lanes)(shifted >> 52 | (Mask)all(ROUNDER)) - (ROUNDER + 1023),
                (Lanes)((shifted & (UINT64_MAX >> 12)) + root) - 1};
}

/* (log((1 + s) / (1 - s)) - 2s) / s^3, where z = s^2. */
INLINE Lanes log_series(Lanes z) {
  const Lanes z4 = (z * z) * (z * z), high = line(z, 2 / 19., 2 / 21.);
  return fused(z4, fused(z4, high, cubic(z, 2 / 11., 2 / 13., 2 / 15., 2 / 17.)),
               cubic(z, 2 / 3., 2 / 5., 2 / 7., 2 / 9.));
}

/* 1 + u = (1 + s) / (1 - s), where s = u / (2 + u), and 2s = u - su. */
ELEMENTARY Lanes lanes_log(Lanes x) {
  if (any(~is_normal(x))) return each(log, x);
  const Pair parts = exponent_and_fraction(x);
  const Lanes k = parts.first, u = parts.second, s = u / (2 + u), z = s * s;
  return fused(k, all(LN2_HEAD), u - fused(k, all(-LN2_TAIL), s * (u - z * log_series(z))));
}

#ifdef __FMA__
/* exp(y log x). Since y magnifies the logarithm's error, each name with "_low" carries what a rounding lost. */
ELEMENTARY Lanes lanes_pow(Lanes x, Lanes y) {
  const Pair parts = exponent_and_fraction(x);
  const Lanes k = parts.first, u = parts.second, d = 2 + u, inverse = 1 / d, s = u * inverse, z = s * s;
  const Lanes s_low = (fused(-s, d, u) - s * (u - (d - 2))) * inverse;
  const Lanes whole = k * LN2_HEAD, head = whole + 2 * s;
  const Lanes tail =
      fused(s * z, log_series(z), fused(s_low, line(z, 2, 2), fused(k, all(LN2_TAIL), 2 * s - (head - whole))));
  const Lanes logarithm = head + tail, e = y * logarithm,
              e_low = fused(y, tail - (logarithm - head), fused(y, logarithm, -e));
  const Mask is_usual = is_normal(x) & (Mask)(lanes_abs(y) <= 32) & (Mask)(lanes_abs(e) <= MAX_EXPONENTIAL);
  /* The C library gives a whole power exactly, where a double can hold it. */
  if (any(~is_usual | (Mask)(y + ROUNDER - ROUNDER == y))) return each2(pow, x, y);
  const Pair power = exponential_parts(e);
  return power.first * (1 + fused(e_low, 1 + power.second, power.second));
}
#else
INLINE Lanes lanes_pow(Lanes x, Lanes y) { return each2(pow, x, y); }
#endif

#endif
