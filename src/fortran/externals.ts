/**
 * External functions. A call on a card becomes a call node of the graph. translate/ turns the Fortran's syntax tree into
 * instructions, and interpret/ runs them in any arithmetic: doubles, decimals, or a tape that records for AD.
 * inline/ runs them on nodes, to give a formula, and analyse/ finds what the outputs need.
 */
import type { CallExpression } from '../../grammar/fortran/index.js';
import type { Field, Reporter } from '../../grammar/sif/tree.js';
import type { Graph } from '../graph/graph.js';
import type { ExternalFunction, Node, ValueType } from '../graph/node.js';
import { CutegradError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { Mistake } from './mistake.js';
import { cast } from './typing.js';
import { hasMemory, mayAssign } from './translate/effects.js';
import { Library } from './translate/library.js';
import { callMismatch, type Callee } from './translate/signature.js';
import { compileSite, type SiteArgument, type SitePlan } from './translate/site.js';
import { CallSite } from './interpret/call-site.js';
import { suppliedProcedure, type SuppliedFunction } from './supplied.js';

/** A temporary's value by the offset of an element, counted from 0. A scalar's does not depend on it. */
export type Contents = (offset: Node) => Node;

export interface CardArgument {
  readonly name: string;
  readonly type: ValueType;
  /** Set for an array. */
  readonly size?: number;
  /** Undefined if it is not set. */
  readonly contents?: Contents;
}

/** The calls made so far that left something in COMMON or SAVE variables. */
export interface History {
  readonly site: CallSite;
  readonly inputs: readonly Node[];
}

export interface CardCall {
  readonly expression: CallExpression;
  readonly args: readonly CardArgument[];
  /** Where this is false, the call is not made. */
  readonly guard?: Node;
  readonly history?: History;
}

export interface CallOutcome {
  readonly result: Node;
  /** For each argument that the call may assign to, what it then holds. */
  readonly outputs: readonly (Contents | undefined)[];
  readonly history?: History;
}

/** Turns the calls on a file's cards into nodes. The Fortran is not even parsed until there is one. */
export class Externals {
  private readonly supplied: Callee[];
  private readonly sites = new Map<Callee, (History & { readonly key: string })[]>();
  private library?: Library;

  constructor(
    private readonly lines: readonly Field[],
    supplied: Readonly<Record<string, SuppliedFunction>>,
    private readonly limits: Limits,
    private readonly report: Reporter,
  ) {
    if (Symbol.iterator in Object(supplied))
      throw new CutegradError('externals must be an object of functions by name');
    this.supplied = Object.entries(supplied).map(([name, definition]) => suppliedProcedure(name, definition));
  }

  call(g: Graph, call: CardCall): CallOutcome {
    const { expression, args } = call;
    const library = (this.library ??= new Library(this.lines, this.supplied, this.limits, this.report));
    const procedure = library.link(expression);
    if (!procedure) return placeholderFor(g, call);
    const type = checkCall(procedure, call);
    for (const { size } of args) library.storage.reserve(size ?? 0, expression);

    const remembers = hasMemory(procedure, library.effectsOf);
    const history = remembers ? call.history : undefined;
    const inputs = [...(history?.inputs ?? [])];
    const inputOf = (node: Node): number => {
      const earlier = history?.inputs.indexOf(node) ?? -1;
      return earlier >= 0 ? earlier : inputs.push(node) - 1;
    };
    const planned = args.map(({ name, type, size = 1, contents }): SiteArgument => {
      const cells = contents ? Array.from({ length: size }, (_, k) => contents(g.constant(k, 'integer'))) : [];
      return { name, type, size, inputs: cells.map(inputOf) };
    });
    const guard = call.guard && inputOf(call.guard);
    const site = this.siteFor({ procedure, line: expression.line, args: planned, inputs, guard }, history?.site);

    const outputs = args.map(({ type, size }, position): Contents | undefined => {
      if (!mayAssign(procedure, position, library.effectsOf)) return undefined;
      const output = site.outputs[position];
      return (offset) => typedCall(g, output, size === undefined ? inputs : [...inputs, offset], type);
    });
    return {
      result: typedCall(g, site.result, inputs, type),
      outputs,
      history: remembers ? { site, inputs } : call.history,
    };
  }

  /** Types that make the same call share a site, and so the last run of it. */
  private siteFor(plan: SitePlan, previous: CallSite | undefined): CallSite {
    const { procedure, args, inputs, guard } = plan;
    const key = JSON.stringify([args, guard]);
    const sites = this.sites.get(procedure) ?? [];
    // A supplied function's faults are reported with the card's line.
    if (procedure.body) this.sites.set(procedure, sites);
    const isSame = (known: (typeof sites)[number]): boolean =>
      known.key === key && known.site.previous === previous && known.inputs.every((input, k) => input === inputs[k]);
    const shared = sites.find(isSame);
    if (shared) return shared.site;
    const site = new CallSite(compileSite({ ...plan, previous: previous?.code }, this.report), this.limits, previous);
    sites.push({ key, inputs, site });
    return site;
  }
}

/** Lets the later cards be checked after the routine has been reported as faulty. */
function placeholderFor(g: Graph, { args }: CardCall): CallOutcome {
  const values = args.map(({ type }) => g.constant(0, type));
  return { result: g.zero, outputs: values.map((value) => () => value) };
}

/** Returns the type of the result. */
function checkCall(procedure: Callee, { expression, args }: CardCall): ValueType {
  const type = procedure.result ?? 'real';
  const shapes = args.map(({ name, type, size }) => ({ kind: type, array: size ? name : undefined }));
  const mismatch = callMismatch(procedure, shapes, type);
  if (mismatch) throw new Mistake('type-mismatch', mismatch, expression);
  return type;
}

/** A call node is always real. */
function typedCall(g: Graph, external: ExternalFunction, args: readonly Node[], type: ValueType): Node {
  const call = g.call(external, args);
  return type === 'logical' ? g.apply('gt', call, g.zero) : cast(g, call, type);
}
