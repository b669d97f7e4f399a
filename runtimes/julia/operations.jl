# ---- Real operations: NaN where Julia's own would throw, since both sides of a conditional are computed ----

within(a, low, high) = low <= a <= high ? a : NaN
finite(a) = isfinite(a) ? a : NaN
real_power(a, b) = a < 0 && !isinteger(b) ? NaN : a^b
round_away(a) = round(a, RoundNearestTiesAway)

# Fortran's SIGN, which counts -0 as positive.
copy_sign(a, b) = b < 0 ? -abs(a) : abs(a)
