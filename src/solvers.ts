export * from './solvers-browser.js';
export type { Iteration, WarmStart } from './solver/controls.js';
export { solveWithIpopt, type IpoptAnswer, type IpoptOptions } from './solver/ipopt/ipopt.js';
export type { SolveResult } from './solver/result.js';
export { solve, type SolveOptions } from './solver/solve.js';
