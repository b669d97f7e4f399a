// The solvers that need no file system. Each adapter takes its package as an argument, so none is a dependency.
export { solveWithHighs } from './solver/adapters/highs.js';
export { solveWithLevenbergMarquardt } from './solver/adapters/levenberg-marquardt.js';
export { solveWithNlopt, type NloptOptions } from './solver/adapters/nlopt.js';
export type { SolverAnswer, SolveStatus } from './solver/solver.js';
