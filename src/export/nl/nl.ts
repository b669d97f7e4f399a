/** AMPL's .nl format, as text. D. M. Gay describes it in "Writing .nl Files" (Sandia, 2005). */
import { boundsWithBinaries } from '../../model/binary-bounds.js';
import { CutegradError } from '../../model/errors.js';
import type { Model } from '../../model/model.js';
import type { Body, Row } from './bodies.js';
import { OPCODES } from './expression.js';
import { headerOf } from './header.js';
import { SEVERAL, orderOf, type Order } from './order.js';
import { rowsOf, type Rows } from './rows.js';
import { sparseRows, type SparseRow } from './sparsity.js';

export interface NlFiles {
  readonly nl: string;
  /** The names of the constraints and then the objective, and of the variables, a line each in the file's order. */
  readonly row: string;
  readonly col: string;
  /** The model's index of each of the file's variables and constraints. */
  readonly variables: Int32Array;
  readonly constraints: Int32Array;
  /** Whether the file maximises −f. Its dual values are then the model's multipliers, and otherwise their negatives. */
  readonly maximizes: boolean;
}

type Bounds = readonly [lower: number, upper: number];

/** The first digit of a line of bounds. */
const [RANGE, UPPER, LOWER, FREE, EQUAL] = [0, 1, 2, 3, 4];
const LINES_PER_PIECE = 4096;

/** The model must have had its external routines inlined. */
export function writeNl(model: Model): NlFiles {
  if (!model.variables.count) throw new CutegradError('an .nl file needs at least one variable');
  const { count, start, kind } = model.variables;
  const variables = { count, start, kind, ...boundsWithBinaries(model.variables) };
  const rows = rowsOf(model);
  const order = orderOf(rows, variables);
  const [columnOrder, rowOrder] = [order.variables.order, order.constraints.order];
  const constraints = Array.from(rowOrder, (i) => rows.constraints[i]);
  const objectives = rows.objective ? [rows.objective] : [];
  const maximizes = objectives.length > 0 && model.objective.negated;

  // Solvers of linear problems read only the coefficients and the bounds, so a linear row's constant joins its bounds.
  const rowBounds = constraints.map(({ summands, constant }, position): Bounds => {
    const [i, shift] = [rowOrder[position], summands.length ? 0 : constant];
    return [model.constraints.lower[i] - shift, model.constraints.upper[i] - shift];
  });
  const sparseRowOf = sparseRows(rows.bodies, order.numbering);
  const [jacobian, gradient] = [constraints.map(sparseRowOf), objectives.map(sparseRowOf)];
  const groupNames = model.groups.names;
  const constraintNames = Array.from(rowOrder, (i) => onOneLine(groupNames[model.constraints.groups[i]]));
  const rowNames = [...constraintNames, ...objectives.map(() => unusedName('objective', constraintNames))];
  const variableNames = model.variables.names;
  const columnNames = Array.from(columnOrder, (j) => onOneLine(variableNames[j]));

  const out = new Lines();
  const countOf = (kind: number): number => rowBounds.filter((bounds) => kindOf(bounds) === kind).length;
  headerOf(order, {
    name: onOneLine(model.name),
    objectives: objectives.length,
    nonlinearObjectives: objectives.filter(({ summands }) => summands.length).length,
    ranges: countOf(RANGE),
    equations: countOf(EQUAL),
    jacobianEntries: jacobian.reduce((count, { columns }) => count + columns.length, 0),
    gradientEntries: gradient[0]?.columns.length ?? 0,
    longestRowName: longest(rowNames),
    longestColumnName: longest(columnNames),
  }).forEach(out.add);

  writeExpressions(out, rows, order, [...constraints, ...objectives], maximizes);
  const multipliers = Float64Array.from(rowOrder, (i) => (maximizes ? 1 : -1) * model.constraints.multipliers[i]);
  if (multipliers.some((value) => value !== 0)) writeVector(out, 'd', multipliers);
  writeVector(
    out,
    'x',
    Float64Array.from(columnOrder, (j) => variables.start[j]),
  );
  if (constraints.length) out.add('r');
  for (const bounds of rowBounds) out.add(boundsLine(bounds));
  out.add('b');
  for (const j of columnOrder) out.add(boundsLine([variables.lower[j], variables.upper[j]]));
  writeColumnEnds(out, jacobian, variables.count);
  writeSparseRows(out, 'J', jacobian);
  writeSparseRows(out, 'G', gradient);

  const [row, col] = [rowNames, columnNames].map((names) => names.map((name) => `${name}\n`).join(''));
  return { nl: out.text(), row, col, variables: columnOrder, constraints: rowOrder, maximizes };
}

/** The V, C and O segments. A defined variable that only one row uses comes just before that row. */
function writeExpressions(
  out: Lines,
  { bodies, constraints }: Rows,
  order: Order,
  rows: Row[],
  maximizes: boolean,
): void {
  const { numbering, users } = order;

  function writeSum({ summands }: Body, constant: number): void {
    const withConstant = constant !== 0 || !summands.length;
    const count = summands.length + Number(withConstant);
    if (count > 1) out.add(count > 2 ? `o${OPCODES.sum}\n${count}` : `o${OPCODES.add}`);
    for (const span of summands) bodies.tokens.write(span, numbering, out.add);
    if (withConstant) out.add(`n${constant}`);
  }

  const definitions = order.definitions.order;
  let written = 0;
  function writeDefinitionsOf(user: number): void {
    for (; written < definitions.length && users[definitions[written]] === user; written++) {
      const definition = bodies.definitions[definitions[written]];
      const { variables, coefficients } = definition;
      out.add(`V${bodies.variableCount + written} ${variables.length} ${user === SEVERAL ? 0 : user + 1}`);
      const entries = variables.map((j, k) => [numbering[j], coefficients[k]]).sort(([a], [b]) => a - b);
      for (const entry of entries) out.add(entry.join(' '));
      writeSum(definition, 0);
    }
  }

  writeDefinitionsOf(SEVERAL);
  rows.forEach((row, position) => {
    const isObjective = position === constraints.length;
    writeDefinitionsOf(position);
    out.add(isObjective ? `O0 ${Number(maximizes)}` : `C${position}`);
    writeSum(row, isObjective || row.summands.length ? row.constant : 0);
  });
}

function writeVector(out: Lines, letter: string, values: Float64Array): void {
  out.add(`${letter}${values.length}`);
  values.forEach((value, k) => out.add(`${k} ${value}`));
}

/** The k segment: how many entries the Jacobian has up to the end of each column but the last. */
function writeColumnEnds(out: Lines, jacobian: readonly SparseRow[], n: number): void {
  const counts = new Int32Array(n);
  for (const { columns } of jacobian) for (const column of columns) counts[column]++;
  out.add(`k${n - 1}`);
  for (let column = 0, total = 0; column < n - 1; column++) out.add(String((total += counts[column])));
}

function writeSparseRows(out: Lines, letter: string, rows: readonly SparseRow[]): void {
  rows.forEach(({ columns, coefficients }, position) => {
    if (columns.length) out.add(`${letter}${position} ${columns.length}`);
    columns.forEach((column, k) => out.add(`${column} ${coefficients[k]}`));
  });
}

function kindOf([lower, upper]: Bounds): number {
  if (lower === upper) return EQUAL;
  if (lower === -Infinity) return upper === Infinity ? FREE : UPPER;
  return upper === Infinity ? LOWER : RANGE;
}

function boundsLine(bounds: Bounds): string {
  const [kind, [lower, upper]] = [kindOf(bounds), bounds];
  if (kind === FREE) return `${kind}`;
  return kind === RANGE ? `${kind} ${lower} ${upper}` : `${kind} ${kind === UPPER ? upper : lower}`;
}

function onOneLine(name: string): string {
  return name.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}

function unusedName(stem: string, taken: readonly string[]): string {
  return taken.includes(stem) ? unusedName(`${stem}_`, taken) : stem;
}

/** In bytes, as C programs count. */
function longest(names: readonly string[]): number {
  return names.reduce((length, name) => Math.max(length, Buffer.byteLength(name)), 0);
}

/** Joins lines as they come, since millions of short strings take far more memory than their text. */
class Lines {
  private readonly pieces: string[] = [];
  private recent: string[] = [];

  readonly add = (line: string): void => {
    if (this.recent.push(line) < LINES_PER_PIECE) return;
    this.pieces.push(this.recent.join('\n'));
    this.recent = [];
  };

  text(): string {
    return [...this.pieces, ...this.recent, ''].join('\n');
  }
}
