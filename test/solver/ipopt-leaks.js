// Fails if repeated solves, good or bad, make the process grow. Run it with node --expose-gc, after a build.
import assert from 'node:assert/strict';
import { loadSif } from 'cutegrad';
import { solveWithIpopt } from 'cutegrad/solvers';

// Each solve registers six callbacks, so these many would use up koffi's 8,192 if they were kept.
const [ROUNDS, SOLVES] = [4, 200];
// One problem that Ipopt never freed would hold more than 30 kB, which makes 36 MB in all.
const ALLOWED_MEGABYTES = 15;

const problem = loadSif('ARWHEAD', { params: { N: 1000 } });
const warmStart = solveWithIpopt(problem);
const onIteration = () => assert.fail('from a callback');

const sizes = Array.from({ length: ROUNDS }, () => {
  for (let k = 0; k < SOLVES; k++) {
    assert.equal(solveWithIpopt(problem, { warmStart }).status, 'optimal');
    assert.throws(() => solveWithIpopt(problem, { onIteration }), /from a callback/);
    assert.throws(() => solveWithIpopt(problem, { misspelt: 1 }), /no option misspelt/);
  }
  globalThis.gc();
  return Math.round(process.memoryUsage.rss() / 2 ** 20);
});
console.log(`Megabytes after each ${3 * SOLVES} calls: ${sizes.join(', ')}`);
assert.ok(sizes.at(-1) - sizes[0] < ALLOWED_MEGABYTES, 'repeated solves leak memory');
