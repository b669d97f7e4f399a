# Uses a folder from --s2mpj as code written for S2MPJ would. See ../s2mpj.test.ts.
foreach(file -> include(abspath(file)), ["s2mpjlib.jl", "julia_problems/ROSENBR.jl", "julia_problems/TEST.jl"])
plain, plain_structure = ROSENBR("setup", 7)
rich, structure = TEST("setup", 6)
@assert plain isa PB && structure isa PBM && PB("NEW").n == 0
@assert isempty(plain.xscale) && length(rich.xscale) == rich.n && startswith(plain.pbclass, "C-CSU")
@assert isnothing(ROSENBR("cx", plain_structure, plain.x0))
@assert structure.efpar == [1 / 3] && structure.elftype[[1, end]] == ["eGAP", "en3pD"]

f, g, H = TEST("eGAP", [3.0, 1.0], 1, 3, structure)
@assert vcat(f, g, vec(H)) ≈ 1.5 * vcat(sin(1), cos(1) * [1, -2], -sin(1) * [1, -2, -2, 4])
@assert structure.call("gPOWER", 3.0, 1, 3, structure) == (18, 12, 4)
@assert s2mpj_eval("fx", plain_structure, plain.x0) ≈ 24.2
s2mpjlib_select("C-CSU..-..-.-0", "chosen")
