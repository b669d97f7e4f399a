import type { Problem } from 'cutegrad';
import { given, pointOf, type Fact } from './facts.js';

/** What the decimal engine gives, as requests to the MATLAB probe. */
export function decimalFacts(problem: Problem, ndigits: number, name = problem.name): Fact[] {
  const decimal = problem.withDigits(ndigits);
  const { x, v, y } = pointOf(problem);
  const plain = (values: readonly { toNumber(): number }[]) => values.map((value) => value.toNumber());
  const { f, g } = decimal.fgx(x);
  const lagrangian = decimal.Lgxy(x, y);
  return [
    [`redprec ${name} ${[...Object.values(problem.params), ndigits].join(' ')}`, []],
    ['numbers ndigs', [[ndigits]]],
    ['numbers x0', [decimal.x0], 1e-15],
    ...Object.entries({ x, v, y }).map(([key, values]) => given(key, values)),
    ['call fgx x', [plain([f]), plain(g)]],
    ['call cx x', [plain(decimal.cx(x))]],
    ['call cJtxv x y', [plain(decimal.cJtxv(x, y))]],
    ['call cJxv x v', [plain(decimal.cJxv(x, v))], 10 ** (2 - ndigits)],
    // The terms of these are added in another order.
    ['call Lgxy x y', Object.values(lagrangian).map((part) => plain([part].flat())), 10 ** (2 - ndigits)],
    ['call LHxyv x y v', [plain(decimal.LHxyv(x, y, v))], 10 ** (2 - ndigits)],
  ];
}
