#!/usr/bin/env node
import { register as registerCheck } from './commands/check.js';
import { register as registerEval } from './commands/eval.js';
import { register as registerExport } from './commands/export.js';
import { register as registerFetch } from './commands/fetch.js';
import { register as registerInfo } from './commands/info.js';
import { register as registerList } from './commands/list.js';
import { register as registerReport } from './commands/report.js';
import { register as registerRun } from './commands/run.js';
import { register as registerSolve } from './commands/solve.js';
import { runProgram } from './program.js';

/** In the order of the help. Each is loaded at every start, so each imports its heavy code only when it runs. */
const COMMANDS = [
  registerEval,
  registerSolve,
  registerInfo,
  registerCheck,
  registerExport,
  registerList,
  registerFetch,
  registerRun,
  registerReport,
];

await runProgram(COMMANDS);
