import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { gatherResults } from '../../src/report/gather.js';

const folder = mkdtempSync(join(tmpdir(), 'cutegrad-gather-'));
afterAll(() => rmSync(folder, { recursive: true }));
const returned = JSON.parse(readFileSync('test/solver/fixtures/version-1.jsonl', 'utf8').split('\n')[0]);

function file(name, ...changes) {
  writeFileSync(
    join(folder, name),
    changes.map((change) => `${JSON.stringify({ ...returned, ...change })}\n`).join(''),
  );
  return join(folder, name);
}

/** Checks that the order of the files makes no difference. */
function gather(...files) {
  const [forwards, backwards] = [files, files.toReversed()].map(gatherResults);
  expect(backwards).toEqual(forwards);
  const short = (text) => text.replaceAll(join(folder, '/'), '');
  const results = forwards.results.map(({ solver, problem, seconds }) => short(`${solver} ${problem} ${seconds}`));
  return { results, warnings: forwards.warnings.map(short) };
}

test('keeps apart two solvers with one name, each with its shards', () => {
  const shards = ['a', 'b'].flatMap((name, k) =>
    ['P', 'Q'].map((problem) => file(`${name}.${problem}`, { problem, seconds: k })),
  );
  expect(gather(...shards)).toEqual({
    results: ['newton (a.P) P 0', 'newton (a.P) Q 0', 'newton (b.P) P 1', 'newton (b.P) Q 1'],
    warnings: [expect.stringContaining('a.P + a.Q and b.P + b.Q have results for the same problems')],
  });
});

test('tells namesakes in one file by their sources', () => {
  const joined = file('joined', { source: 'old/newton.js', seconds: 1 }, { source: 'new/newton.js', seconds: 2 });
  expect(gather(joined).results).toEqual([
    'newton (new/newton.js in joined) ROSENBR 2',
    'newton (old/newton.js in joined) ROSENBR 1',
  ]);
});

test('takes a retry from another file, and says so', () => {
  const first = file('first', { status: 'timeout', message: 'slow' });
  expect(gather(first, file('again', { seconds: 70 }))).toEqual({
    results: ['newton ROSENBR 70'],
    warnings: [expect.stringContaining('again and first both have newton on 1 problem')],
  });
});

test('joins copies without a word', () => {
  expect(gather(file('shard', {}), file('all', {}))).toEqual({ results: ['newton ROSENBR 0.002'], warnings: [] });
});
