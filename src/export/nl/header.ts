import type { Order } from './order.js';

/** What the header says beside the sizes of the classes. */
export interface Totals {
  readonly name: string;
  readonly objectives: number;
  readonly nonlinearObjectives: number;
  readonly ranges: number;
  readonly equations: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
  readonly longestRowName: number;
  readonly longestColumnName: number;
}

export function headerOf({ constraints, variables, definitions }: Order, totals: Totals): string[] {
  const { counts } = variables;
  const [both, onlyConstraints, onlyObjective] = (['both', 'constraints', 'objective'] as const).map(
    (place) => counts[place] + counts[`${place} integer`],
  );
  // These say where the two kinds of nonlinear variable end, so the objective's can include the constraints'.
  const inConstraints = both + onlyConstraints;
  const inObjective = onlyObjective ? inConstraints + onlyObjective : both;

  const lines: [numbers: number[], meaning: string][] = [
    [
      [variables.order.length, constraints.order.length, totals.objectives, totals.ranges, totals.equations],
      'variables, constraints, objectives, ranges, equations',
    ],
    [[constraints.counts.nonlinear, totals.nonlinearObjectives], 'nonlinear constraints, objectives'],
    [[0, 0], 'network constraints: nonlinear, linear'],
    [[inConstraints, inObjective, both], 'nonlinear variables in constraints, objectives, both'],
    [[0, 0, 0, 1], 'network variables, functions, arithmetic, flags'],
    [
      (['binary', 'linear integer', 'both integer', 'constraints integer', 'objective integer'] as const).map(
        (name) => counts[name],
      ),
      'discrete variables: binary, integer, nonlinear (b, c, o)',
    ],
    [[totals.jacobianEntries, totals.gradientEntries], 'nonzeros in Jacobian, gradient'],
    [[totals.longestRowName, totals.longestColumnName], 'longest names: constraints, variables'],
    [Object.values(definitions.counts), 'defined variables: b, c, o, c1, o1'],
  ];
  return [
    `g3 1 1 0\t# problem ${totals.name}`,
    ...lines.map(([numbers, meaning]) => ` ${numbers.join(' ')}\t# ${meaning}`),
  ];
}
