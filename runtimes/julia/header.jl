# The cutegrad runtime for Julia. Each exported file has the parts of it that it needs.
#
# A group's value is F(a) / scale, where a = linear * x + weights * elements(x) - constant. One loop runs a kernel over
# all the elements or groups of one type, and products with sparse matrices do the rest of the chain rule.

using LinearAlgebra
using SparseArrays

const Sparse = SparseMatrixCSC{Float64,Int}
