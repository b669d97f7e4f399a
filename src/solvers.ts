export * from './solvers-browser.js';
export type { Iteration, WarmStart } from './solver/controls.js';
export { solveWithIpopt, type IpoptAnswer, type IpoptOptions } from './solver/ipopt/ipopt.js';
