export { withCounters, type CountedProblem, type Counts } from '../views/counters.js';
export { withoutFixedVariables, type ReducedProblem } from '../views/fixed-variables.js';
export { leastSquaresResiduals, type ResidualProblem } from '../views/least-squares.js';
export { constraintViolation, optimality } from '../views/measures.js';
export { UnsupportedProblemError } from '../model/unsupported.js';
export type { Solution, Solver } from '../solver/solver.js';
