# ---- Operations that NumPy spells differently ----


def copy_sign(a, b):
    """Fortran's SIGN, which counts -0 as positive."""
    return np.where(b < 0, -np.abs(a), np.abs(a))


def round_away(a):
    whole = np.trunc(a)
    return whole + np.sign(a) * (np.abs(a - whole) >= 0.5)
