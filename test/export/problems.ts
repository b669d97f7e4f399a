// Small problems that between them reach every line of the targets' tables and every corner of the runtimes.
import { atan2, expr, model, parametric, range, sum, sumOfSquares } from '../../src/api/dsl.js';
import { parseSif } from '../../src/api/sif.js';
import { Graph, resultType } from '../../src/graph/graph.js';
import type { Node } from '../../src/graph/node.js';
import { OPERATIONS, type OperationName } from '../../src/graph/operations.js';
import { Problem } from '../../src/problem/problem.js';

const g = new Graph();
const [a, b] = [g.variable(0), g.variable(1)];

/** A real function of a and b that uses the operation once. */
function using(operation: OperationName): Node {
  const tests = [g.apply('lt', a, b), g.apply('gt', a, g.constant(0.5))];
  const { arity } = OPERATIONS[operation];
  const suits = (args: Node[]) =>
    resultType(
      operation,
      args.map((arg) => arg.type),
    );
  const node = g.apply(operation, ...[[a, b].slice(0, arity), tests.slice(0, arity), [tests[0], a, b]].find(suits)!);
  return node.type === 'logical' ? g.select(node, g.mul(a, b), g.apply('sin', a)) : g.mul(node, a);
}

const FUNCTIONS = [
  // Alone, `detach` has no true derivative. Real formulas use it only where its own cancels, as it does here.
  ...(Object.keys(OPERATIONS) as OperationName[])
    .filter((name) => name !== 'detach' && !OPERATIONS[name].refinement)
    .map(using),
  g.add(g.apply('detach', b), g.apply('log', g.apply('exp', g.sub(a, g.apply('detach', b))))),
  ...[2, 3, -1, -2, 0.5].map((exponent) => g.apply('pow', g.neg(g.neg(a)), g.constant(exponent))),
  g.apply('pow', g.constant(2), g.neg(b)),
  g.neg(g.apply('pow', g.sub(a, b), g.constant(2))),
  g.sub(a, g.sub(b, g.div(a, g.mul(b, g.constant(-3))))),
  g.select(g.apply('gt', a, b), g.apply('sqrt', g.sub(a, b)), g.apply('log', g.sub(b, a))),
  g.select(g.apply('or', g.apply('lt', a, b), g.constant(0, 'logical')), g.constant(2), b),
  g.select(g.apply('gt', a, g.constant(-9)), a, g.constant(NaN)),
];

/** A constraint for each function above at each pair of arguments. */
export function operations(name: string, pairs: readonly (readonly [number, number])[]): Problem {
  const m = model(name);
  const count = FUNCTIONS.length * pairs.length;
  const x = m.grid('x', count, 2).start((i, j) => pairs[i % pairs.length][j]);
  m.subjectTo('c', range(count), (i) => atan2(x.at(i, 0), x.at(i, 1)).eq(0));
  const { model: base } = m.build();
  return new Problem({
    ...base,
    elementTypes: FUNCTIONS.map((value, k) => ({ ...base.elementTypes[0], name: `F${k}`, value })),
    elements: { ...base.elements, type: base.elements.type.map((_, i) => Math.floor(i / pairs.length)) },
  });
}

export const everyOperation = operations('OPS', [[0.3, 0.7], [0.8, 0.35], [0.2, 0.12]]); // prettier-ignore

export const chained = parametric(
  { N: { type: 'integer', default: 40 }, W: { type: 'real', default: 0.1 } },
  ({ N, W }) => {
    const m = model('CHAINED', { description: 'A chain.\nWritten for these tests.' });
    const x = m
      .variables('x', N)
      .bounds(-5, 5)
      .start((i) => (i % 2 ? 1 : -1.2));
    m.minimize(sum(range(N - 1), (i) => expr`100 * (${x.at(i + 1)} - ${x.at(i)}^2)^2 + ${W} * (1 - ${x.at(i)})^2`));
    m.subjectTo('ball', sumOfSquares(range(N), (i) => x.at(i)).le(N));
    m.subjectTo('link', range(N / 2), (i) => expr`${x.at(2 * i)} * ${x.at(N - 1 - i)} / 3`.between(-1, 2));
    return m;
  },
);

/** Text that would be code, or end a comment or a string, in one language or another. */
export const AWKWARD = [`it's "x"\\`, '$(exit(3))', '"""', 'é∇𝑥', 'a%sb', '007', 'x1y', ' blank '];

export function awkward(): Problem {
  const description = ['coding: utf-7', '{', '=', '\\', 'a\u2028exit(3)\u0000\fexit(3)\u202e'].join('\n');
  const m = model('3-D+odd/name*', { description });
  m.maximize(sumOfSquares(AWKWARD.map((name, k) => m.variable(name).start(k))));
  return m.build();
}

function single(name: string, define: (m: ReturnType<typeof model>) => void): Problem {
  const m = model(name);
  define(m);
  return m.build();
}

export const mixed = parseSif(`NAME          MIXED
VARIABLES
    X         'SCALE'   2.0
    Y         'INTEGER'
    Z         'ZERO-ONE'
    W
GROUPS
 N  OBJ       X         1.0            'SCALE'   4.0
 N  CUBE      Y         2.0
 G  ABOVE     X         1.0            W         -1.0
 E  EQUAL     'SCALE'   0.5
 L  BELOW     Z         3.0
 L  EMPTY
CONSTANTS
    RHS       ABOVE     1.5            CUBE      -2.0
RANGES
    RANGE     ABOVE     2.0            BELOW     3.0
BOUNDS
 FR BOX       'DEFAULT'
 UP BOX       X         0.0
 FX BOX       W         0.25
 LO BOX       Z         0.0
 UP BOX       Z         1.0
START POINT
 V  START     'DEFAULT' 0.5
 V  START     Y         2.0
 M  START     EQUAL     -3.0
QUADRATIC
    X         X         2.0            W         0.5
ELEMENT TYPE
 EV GAP       A                        B
 IV GAP       D
 EP GAP       K
 EV THIRD     A                        B
 IV THIRD     D
 EV UNUSED    A
ELEMENT USES
 T  E1        GAP
 V  E1        A                        X
 V  E1        B                        Y
 P  E1        K         3.0
 T  E2        THIRD
 V  E2        A                        W
 V  E2        B                        W
GROUP TYPE
 GV POWER     T
 GP POWER     P
 GV TWICE     T
GROUP USES
 E  OBJ       E1        2.0            E2
 T  CUBE      POWER
 P  CUBE      P         3.0
 T  EQUAL     POWER
 P  EQUAL     P         2.0
 E  EQUAL     E1                       E1        0.5
 T  BELOW     TWICE
OBJECT BOUND
 LO KNOWN               -7.0
ENDATA
ELEMENTS      MIXED
TEMPORARIES
 I  HALF
INDIVIDUALS
 T  GAP
 R  D         A         1.0            B         -1.0
 A  HALF                K
 F                      D**HALF + HALF / 2
 T  THIRD
 R  D         A         0.3333333333   B         1.0
 F                      EXP(D)
 T  UNUSED
 F                      A
ENDATA
GROUPS        MIXED
INDIVIDUALS
 T  POWER
 F                      T**P
 T  TWICE
 F                      2.0 * T
ENDATA
`);

export const PROBLEMS: readonly Problem[] = [
  everyOperation,
  mixed,
  chained(),
  awkward(),
  single('ONEVAR', (m) => m.minimize(m.variable('x').start(2).sin())),
  single('ONEROW', (m) => m.subjectTo('c', m.variable('x').start(2).exp().square().eq(1))),
  single('LINEAR', (m) => m.minimize(m.variable('x').add(m.variable('y').mul(Math.PI)))),
  single('NOTHING', (m) => m.variables('x', 2)),
];
