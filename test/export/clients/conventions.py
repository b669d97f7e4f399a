"""Uses a folder from --s2mpj as code written for S2MPJ would. See ../s2mpj.test.ts."""

import sys

sys.path[:0] = [".", "python_problems"]
from s2mpjlib import *
from ROSENBR import ROSENBR
from TEST import TEST

plain, rich = ROSENBR(7), TEST(6.0)
assert isinstance(plain, CUTEst_problem) and isinstance(rich, CUTEst_problem)
absent = "clower cupper y0 lincons nle congrps xtype H elpar grpar efpar sifpbname".split()
assert not any(hasattr(plain, key) for key in absent) and all(hasattr(rich, key) for key in absent[:-1])
assert len(plain.xscale) == 0 and len(rich.xscale) == rich.n and plain.pbclass.startswith("C-CSU")
assert plain.cx(plain.x0) is None and plain.LHxyv(plain.x0, [], plain.x0).shape == (2, 1)
rich.getglobs()
assert rich.efpar.tolist() == [1 / 3] and (rich.elftype[0], rich.elftype[-1], rich.grftype[0]) == ("eGAP", "en3pD", "gPOWER")

f, g, H = rich.eGAP(rich, 3, np.array([[3.0], [1.0]]), 0)
assert np.allclose([f, *g, *H.ravel()], 1.5 * np.array([1, 0, 0, -1, 2, 2, -4]) * np.sin(1) + 1.5 * np.cos(1) * np.array([0, 1, -2, 0, 0, 0, 0]))
assert rich.gPOWER(rich, 3, 3.0, 0) == (18, 12, 4)
s2mpjlib_select("C-CSU..-..-.-0", "chosen")
