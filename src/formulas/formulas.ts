import { match, type Node } from '../graph/node.js';
import { PRECEDENCE, operand, printGraph, type Listing, type Printed } from '../graph/print.js';
import { topologicalOrder } from '../graph/walk.js';
import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { abridge, sample } from './abridge.js';
import { FormulaGraph, type Omission } from './graph.js';
import { STYLES, type FormulaRow, type FormulaSection, type Style } from './style.js';
import { VARIABLE_KINDS, type Intermediates, type Model } from '../model/model.js';

export interface FormulaOptions {
  /** LaTeX comes as one `aligned` environment, for mathematics mode. The default is 'text'. */
  readonly format?: 'text' | 'latex';
  /** The most terms shown of any one sum. The default is 12; Infinity shows all. */
  readonly maxTerms?: number;
  /** The most constraints shown, and the most intermediates and lines of bounds. The default is 12; Infinity shows all. */
  readonly maxRows?: number;
}

const LINE_WIDTH = 100;
/** Subexpressions get a name if they are shared and wider than the first, or wider than the second. */
const [SHARED_WIDTH, ARGUMENT_WIDTH] = [40, 300];
const DEFINITIONS_PER_ROW = 4;

/** A problem's objective, constraints and bounds as text or LaTeX. Long sums and lists are abridged. */
export function formulas(problem: { readonly model: Model }, options: FormulaOptions = {}): string {
  if (!problem?.model)
    throw new CutegradError('formulas() needs a problem, such as the result of build() or loadSif()');
  const sections = formulaSections(problem.model, options);
  return STYLES[options.format ?? 'text'].document(sections);
}

/** The objective, constraints, bounds and named subexpressions, for a caller that lays them out itself. */
export function formulaSections(model: Model, options: FormulaOptions = {}): FormulaSection[] {
  if (typeof options !== 'object') throw new CutegradError("Options go by name, as in { format: 'latex' }");
  const { format = 'text', maxTerms = 12, maxRows = 12 } = options;
  if (!Object.hasOwn(STYLES, format)) throw new CutegradError(`The format must be 'text' or 'latex', not '${format}'`);
  for (const [name, value] of Object.entries({ maxTerms, maxRows })) {
    if (value === Infinity || (Number.isInteger(value) && value > 0)) continue;
    throw new CutegradError(`${name} must be a positive integer or Infinity, not ${value}`);
  }
  return new FormulaWriter(model, STYLES[format], maxTerms, maxRows).sections();
}

class FormulaWriter {
  private readonly graph: FormulaGraph;
  private readonly printed = new Map<Node, Printed>();

  constructor(
    private readonly model: Model,
    private readonly style: Style,
    maxTerms: number,
    private readonly maxRows: number,
  ) {
    this.graph = new FormulaGraph(model, maxTerms);
  }

  sections(): FormulaSection[] {
    const { constraints, objective } = this.model;
    const objectiveTerms = this.graph.objective();
    const shown = sample(constraints.count, this.maxRows, this.familyStarts());
    const bodies = new Map(shown.map((i) => [i, this.graph.group(constraints.groups[i])]));
    const terms = [objectiveTerms, ...bodies.values()].flat();
    const intermediates = this.intermediatesOf(terms);
    const { definitions } = this.print([terms, ...intermediates.values()].flat());

    const constraintRows = abridge(
      constraints.count,
      shown,
      (i) => [this.constraint(i, bodies.get(i) ?? [])],
      (length) => this.gap(length, 'constraint'),
    );
    const definitionRows = abridge<FormulaRow>(
      definitions.length,
      sample(definitions.length, DEFINITIONS_PER_ROW * this.maxRows),
      (k) => [{ lines: [`${definitions[k].name} = ${definitions[k].text}`] }],
      (length) => this.gap(length, 'definition'),
    );
    const isSystem = !objectiveTerms.length && constraints.count > 0;
    const objectiveRows = isSystem ? [] : [{ lines: this.wrap(this.sum(objectiveTerms)) }];
    return [
      { title: objective.negated ? 'maximize' : 'minimize', rows: objectiveRows },
      { title: 'subject to', rows: constraintRows },
      { title: 'bounds', rows: this.bounds() },
      { title: 'where', rows: [...this.intermediateRows(intermediates), ...definitionRows] },
    ].filter((section) => section.rows.length);
  }

  /** The terms of the intermediates nearest to `roots`, as many as are shown, by their index among the inputs. */
  private intermediatesOf(roots: readonly Node[]): Map<number, Node[]> {
    const { variables, intermediates } = this.model;
    const found = new Map<number, Node[]>();
    const pending = intermediates ? [roots] : [];
    for (const terms of pending) {
      for (const node of topologicalOrder(terms)) {
        if (node.kind !== 'variable' || node.index < variables.count || found.has(node.index)) continue;
        if (found.size >= this.maxRows) return found;
        const definition = this.graph.group((intermediates as Intermediates).groups[node.index - variables.count]);
        found.set(node.index, definition);
        pending.push(definition);
      }
    }
    return found;
  }

  private intermediateRows(shown: ReadonlyMap<number, Node[]>): FormulaRow[] {
    const rows = [...shown]
      .sort(([a], [b]) => a - b)
      .map(([input, terms]): FormulaRow => {
        const [first, ...rest] = this.sum(terms);
        return { lines: this.wrap([`${this.inputName(input)} = ${first}`, ...rest]) };
      });
    const others = (this.model.intermediates?.count ?? 0) - shown.size;
    return others && shown.size >= this.maxRows ? [...rows, this.gap(others, 'definition')] : rows;
  }

  private inputName(index: number): string {
    const { variables, groups, intermediates } = this.model;
    const group = intermediates?.groups[index - variables.count];
    return this.style.name(group === undefined ? variables.names[index] : groups.names[group]);
  }

  /** The first constraint of each name, indices aside, so that an abridged list still shows every family. */
  private familyStarts(): number[] {
    const { constraints, groups } = this.model;
    const { names } = groups;
    const starts = new Map<string, number>();
    for (let i = 0; i < constraints.count && starts.size < this.maxRows; i++) {
      const stem = names[constraints.groups[i]].replace(/[\d,]+/g, '');
      if (!starts.has(stem)) starts.set(stem, i);
    }
    return [...starts.values()];
  }

  /** Prints all the terms together, without their signs, so that they share their definitions. */
  private print(terms: readonly Node[]): Listing {
    const { style } = this;
    const roots = [...new Set(terms.map(unsigned))];
    const listing = printGraph(roots, style.notation, {
      name: (node) => {
        if (node.kind === 'variable') return this.inputName(node.index);
        return node.kind === 'parameter' ? this.omission(this.graph.omissions[node.index]) : undefined;
      },
      temporary: style.temporary,
      repeatLength: SHARED_WIDTH * style.verbosity,
      argumentLength: ARGUMENT_WIDTH * style.verbosity,
    });
    roots.forEach((root, k) => this.printed.set(root, listing.results[k]));
    return listing;
  }

  private omission(omission: Omission): string {
    const { style } = this;
    if ('terms' in omission) return `${style.dots} ${style.words(`(${counted(omission.terms, 'more term')})`)}`;
    return style.name(omission.type) + style.words(`(a long function of ${counted(omission.variables, 'variable')})`);
  }

  /** The pieces of a sum, between which a line may break. */
  private sum(terms: readonly Node[]): string[] {
    if (!terms.length) return ['0'];
    return terms.map((term, k) => {
      const printed = operand(this.printed.get(unsigned(term)) as Printed, this.style.notation);
      if (term !== unsigned(term)) return (k ? '- ' : '-') + printed.at(PRECEDENCE.product);
      return (k ? '+ ' : '') + printed.at(PRECEDENCE.sum);
    });
  }

  private constraint(i: number, terms: readonly Node[]): FormulaRow {
    const { constraints, groups } = this.model;
    return {
      label: this.style.name(groups.names[constraints.groups[i]]),
      lines: this.wrap(this.bounded(this.sum(terms), constraints.lower[i], constraints.upper[i])),
    };
  }

  private bounded(pieces: readonly string[], lower: number, upper: number): string[] {
    const { relations, notation } = this.style;
    const number = (value: number): string => notation.constant({ kind: 'constant', type: 'real', value }).text;
    if (lower === upper) return [...pieces, `${relations['==']} ${number(lower)}`];
    if (lower === -Infinity) return [...pieces, `${relations['<=']} ${number(upper)}`];
    if (upper === Infinity) return [...pieces, `${relations['>=']} ${number(lower)}`];
    return [`${number(lower)} ${relations['<=']}`, ...pieces, `${relations['<=']} ${number(upper)}`];
  }

  /** One row for each run of variables with the same bounds and kind. Free real variables have none. */
  private bounds(): FormulaRow[] {
    const { style } = this;
    const { variables } = this.model;
    const { count, lower, upper, kind } = variables;
    const isFree = (j: number): boolean => lower[j] === -Infinity && upper[j] === Infinity;
    const runs: { first: number; last: number }[] = [];
    for (let first = 0, j = 1; first < count; j++) {
      if (j < count && lower[j] === lower[first] && upper[j] === upper[first] && kind[j] === kind[first]) continue;
      if (!isFree(first) || VARIABLE_KINDS[kind[first]] !== 'real') runs.push({ first, last: j - 1 });
      first = j;
    }

    const row = (run: number): FormulaRow[] => {
      const { first, last } = runs[run];
      const name = (k: number): string[] => [style.name(variables.names[first + k])];
      const length = last - first + 1;
      const list = abridge(length, sample(length, length > 3 ? 2 : 3), name, () => style.dots).join(', ');
      const pieces = isFree(first) ? [list] : this.bounded([list], lower[first], upper[first]);
      const kindName = VARIABLE_KINDS[kind[first]];
      return [{ lines: [pieces.join(' ') + (kindName === 'real' ? '' : style.words(` (${kindName})`))] }];
    };
    return abridge(runs.length, sample(runs.length, this.maxRows), row, (length) => this.gap(length, 'line'));
  }

  private gap(length: number, noun: string): FormulaRow {
    return { lines: [`${this.style.dots} ${this.style.words(`(${counted(length, `more ${noun}`)})`)}`] };
  }

  private wrap(pieces: readonly string[]): string[] {
    const lines = [pieces[0]];
    for (const piece of pieces.slice(1)) {
      const longer = `${lines[lines.length - 1]} ${piece}`;
      if (longer.length <= LINE_WIDTH * this.style.verbosity) lines[lines.length - 1] = longer;
      else lines.push(piece);
    }
    return lines;
  }
}

function unsigned(term: Node): Node {
  return match(term, 'neg')?.[0] ?? term;
}
