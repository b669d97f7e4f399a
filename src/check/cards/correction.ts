import type { Node } from '../../graph/node.js';
import { simplify } from '../../graph/simplify.js';
import { isZeroTest, spelledNodes } from '../../graph/simplify/branches.js';
import { foldGraph, topologicalOrder } from '../../graph/walk.js';
import { CutegradError } from '../../model/errors.js';
import type { FunctionType, Model } from '../../model/model.js';
import { card, statementCards } from '../../sif/write/cards.js';
import { writeFormulas } from '../../sif/write/formulas.js';
import { judge } from '../judge.js';
import type { CardFinding, Correction } from '../result.js';
import { comparer } from './compare.js';
import { codeOf, type Entry } from './entries.js';
import type { Inputs } from './instances.js';

/** A longer correction is of no use to a reader, and is left out. */
const MAX_LINES = 60;
/** No formula with more nodes fits in that many lines. */
const MAX_NODES = 30 * MAX_LINES;
/** Simplifying takes more than linear time. It is tried on this many nodes, or symbols if written out in full. */
const SIMPLIFY_UP_TO = { nodes: 600, symbols: 3_000 };

type Repair = Pick<CardFinding, 'correction' | 'uncorrected'>;

/** Writes the right cards for one file. New temporaries get distinct names, so all can be pasted in together. */
export class Corrector {
  private readonly reserved: string[];

  constructor(model: Model) {
    this.reserved = [
      ...model.elementTypes.flatMap((type) => type.elementalVariables),
      ...[...model.elementTypes, ...model.groupTypes].flatMap(({ variables, parameters, cards }) => [
        ...variables,
        ...parameters,
        ...(cards?.temporaries.keys() ?? []),
      ]),
    ];
  }

  /** `fields` are the names that the card takes. */
  correct(type: FunctionType, entry: Entry, fields: string[], samples: readonly Inputs[]): Repair {
    const named = new Set(type.cards?.temporaries.values());
    const nodes = spelledNodes([entry.correct], (node) => named.has(node));
    if (nodes.some((node) => node.kind === 'call')) return { uncorrected: 'unwritable' };
    if (nodes.length > MAX_NODES) return { uncorrected: 'too long' };

    // Simplifying ignores sharing, so on a chain of assignments the derivative is shorter as AD gives it.
    const reservedBefore = this.reserved.length;
    for (const value of [
      ...(isWorthSimplifying(entry.correct, named) ? [shortForm(type, entry, samples)] : []),
      entry.correct,
    ]) {
      const correction = this.write(type, entry, fields, value);
      if (correction && Object.values(correction).flat().length <= MAX_LINES) return { correction };
      this.reserved.length = reservedBefore;
      if (!correction) return { uncorrected: 'unwritable' };
    }
    return { uncorrected: 'too long' };
  }

  /** Undefined if SIF cannot spell `value`. */
  private write(type: FunctionType, entry: Entry, fields: string[], value: Node): Correction | undefined {
    const temporaries = type.cards?.temporaries ?? new Map<string, Node>();

    // After `A T ABS(T)`, the variable T can be reached only through a copy.
    const overwritten = [...type.variables, ...type.parameters].filter((name) => temporaries.has(name));
    const copies = new Map(overwritten.map((name) => [name, this.newName()]));
    const [variables, parameters] = [type.variables, type.parameters].map((names) =>
      names.map((name) => copies.get(name) ?? name),
    );
    const written = unlessUnwritable(() =>
      writeFormulas([{ code: codeOf(entry), variables: fields, value }], {
        variables,
        parameters,
        temporaries,
        reserved: this.reserved,
      }),
    );
    if (!written) return undefined;

    const {
      declarations,
      assignments,
      formulas: [cards],
    } = written;
    this.reserved.push(...declarations.map((line) => line.trim().split(/ +/)[1]));
    const words = new Set([...assignments, ...cards].join(' ').split(/\W+/));
    const needed = [...copies].filter(([, copy]) => words.has(copy));
    return {
      declarations: [...needed.map(([, copy]) => card('R', copy)), ...declarations],
      saves: needed.flatMap(([name, copy]) => statementCards('A', copy, '', name)),
      assignments,
      cards,
    };
  }

  private newName(): string {
    let count = 1;
    while (this.reserved.includes(`OLD${count}`)) count++;
    this.reserved.push(`OLD${count}`);
    return `OLD${count}`;
  }
}

function isWorthSimplifying(formula: Node, named: ReadonlySet<Node>): boolean {
  const roots = [formula, ...named];
  if (topologicalOrder(roots).length > SIMPLIFY_UP_TO.nodes) return false;
  const lengths = foldGraph<number>(roots, (_, args) => args.reduce((sum, length) => sum + length, 1));
  return lengths.every((length) => length <= SIMPLIFY_UP_TO.symbols);
}

function unlessUnwritable<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    if (error instanceof CutegradError) return undefined;
    throw error;
  }
}

/**
 * A simplification that holds at every sample, and with any one variable at zero, where a shorter formula is apt to
 * divide by it. One that holds only almost everywhere is preferred only if it saves a conditional.
 */
function shortForm(type: FunctionType, entry: Entry, samples: readonly Inputs[]): Node {
  const keep = [...(type.cards?.temporaries.values() ?? [])];
  const { variables, parameters } = samples[samples.length - 1];
  const edges = variables.map((_, j) => ({ variables: variables.with(j, 0), parameters }));
  const holds = (claimed: Node): boolean => {
    const compare = comparer(type, [{ ...entry, claimed }]);
    return [...edges, ...samples].every((inputs) => {
      const [comparison] = compare(inputs);
      const staysFinite = Number.isFinite(comparison.claimed) || !Number.isFinite(comparison.correct);
      return staysFinite && judge(comparison, 0) !== 'differs';
    });
  };

  const exact = simplify(entry.correct, { keep });
  const isGuarded = spelledNodes([exact], (node) => keep.includes(node)).some(isZeroTest);
  const unguarded = isGuarded
    ? [{ keep, generic: true }, { generic: true }].map((options) => simplify(entry.correct, options))
    : [];
  return [...unguarded, exact].find(holds) ?? entry.correct;
}
