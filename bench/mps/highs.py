"""Prints the problem that HiGHS reads from each MPS file, as a line of JSON, or null if it refuses the file."""
import gzip
import json
import pathlib
import sys
import tempfile

import highspy


def entries(matrix):
    start, index, value = matrix.start_, matrix.index_, matrix.value_
    return [(index[k], j, value[k]) for j in range(len(start) - 1) for k in range(start[j], start[j + 1])]


def read(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        return None
    model = highs.getModel()
    lp = model.lp_
    return {
        "sense": [int(lp.sense_)],
        "constant": [lp.offset_],
        "costs": [float(cost) for cost in lp.col_cost_],
        "bounds": lp.col_lower_ + lp.col_upper_,
        "integers": [j for j, kind in enumerate(lp.integrality_) if int(kind)],
        "row bounds": lp.row_lower_ + lp.row_upper_,
        "matrix": sorted(entry for entry in entries(lp.a_matrix_) if entry[2]),
        "Hessian": sorted(entry for entry in entries(model.hessian_) if entry[2]),
    }


with tempfile.TemporaryDirectory() as folder:
    plain = pathlib.Path(folder, "problem.mps")
    for name in sys.argv[1:]:
        contents = pathlib.Path(name).read_bytes()
        plain.write_bytes(gzip.decompress(contents) if name.endswith(".gz") else contents)
        # JSON has no infinity, but a number that overflows is read as one.
        print(json.dumps(read(plain)).replace("Infinity", "1e999"))
