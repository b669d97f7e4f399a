import { expect } from '@jest/globals';
import { model } from 'cutegrad';

export const close = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

/** A problem in two variables. */
export function build(describeProblem) {
  const m = model('SMALL');
  describeProblem(m, m.variable('a'), m.variable('b'));
  return m.build();
}

/** Whether `find` succeeds. If not, says so, or fails if $CUTEGRAD_REQUIRE lists the tool. */
export function has(tool: string, find: () => unknown) {
  try {
    if (find()) return true;
  } catch (error) {
    if (error.name !== 'NotInstalledError') throw error;
  }
  if (process.env.CUTEGRAD_REQUIRE?.split(',').includes(tool)) throw new Error(`${tool} is required, but not found`);
  process.stderr.write(`Skipping the solver tests that need ${tool}: it is not installed\n`);
  return false;
}
