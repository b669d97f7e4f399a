# The cutegrad runtime for Python. Each exported file has the parts of it that it needs.
#
# A group's value is F(a) / scale, where a = linear @ x + weights @ elements(x) - constant. A kernel evaluates all the
# elements or groups of one type at once, and products with sparse matrices do the rest of the chain rule.

import itertools  # noqa: F401
import math  # noqa: F401
from collections import defaultdict  # noqa: F401
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, diags, hstack, identity, kron, lil_matrix, tril, triu, vstack  # noqa: F401
