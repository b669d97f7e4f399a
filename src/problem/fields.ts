import { Degrees } from '../model/degree.js';
import type { Diagnostic } from '../model/errors.js';
import {
  CONSTRAINT_KINDS,
  TRIVIAL,
  VARIABLE_KINDS,
  type ConstraintKind,
  type Model,
  type VariableKind,
} from '../model/model.js';

/** A problem's sizes, bounds and names, as S2MPJ calls them. The vectors are copies, so changing one harms nothing. */
export class Fields {
  readonly name: string;
  /** The number of variables. */
  readonly n: number;
  /** The number of constraints, of which `nle` are ≤, `neq` are = and `nge` are ≥. */
  readonly m: number;
  readonly nle: number;
  readonly neq: number;
  readonly nge: number;
  /** The number of objective groups. */
  readonly nob: number;
  /** Without an objective, f is 0. */
  readonly hasObjective: boolean;
  readonly x0: Float64Array;
  readonly xlower: Float64Array;
  readonly xupper: Float64Array;
  readonly xscale: Float64Array;
  readonly y0: Float64Array;
  readonly clower: Float64Array;
  readonly cupper: Float64Array;
  /** The indices of the constraints that are linear as written. */
  readonly lincons: Int32Array;
  readonly objlower: number;
  readonly objupper: number;
  /** The CUTEst classification, as the source states it. */
  readonly pbclass: string;
  /** The values that the size parameters took. */
  readonly params: Readonly<Record<string, number>>;
  readonly warnings: readonly Diagnostic[];

  readonly #model: Model;
  readonly #lincons: Int32Array;
  #xtype?: VariableKind[];
  #cnames?: string[];
  #ctypes?: ConstraintKind[];
  #cranges?: Float64Array;

  /** @internal */
  constructor(model: Model, twin?: Fields) {
    const { variables, constraints, objective, origin } = model;

    this.#model = model;
    this.name = model.name;
    this.n = variables.count;
    this.m = constraints.count;
    [this.nle, this.neq, this.nge] = countKinds(constraints.kind);
    this.nob = objective.groups.length;
    this.hasObjective = this.nob > 0 || objective.quadratic.values.length > 0;
    this.x0 = variables.start.slice();
    this.xlower = variables.lower.slice();
    this.xupper = variables.upper.slice();
    this.xscale = variables.scale.slice();
    this.y0 = constraints.multipliers.slice();
    this.clower = constraints.lower.slice();
    this.cupper = constraints.upper.slice();
    this.#lincons = twin && #lincons in twin ? twin.#lincons : linearConstraints(model);
    this.lincons = this.#lincons.slice();
    this.objlower = objective.lower;
    this.objupper = objective.upper;
    this.pbclass = origin.classification;
    this.params = origin.params;
    this.warnings = origin.warnings;
  }

  /** The structure behind the problem. Treat it as read-only. */
  get model(): Model {
    return this.#model;
  }

  get xnames(): readonly string[] {
    return this.#model.variables.names;
  }

  get xtype(): readonly VariableKind[] {
    return (this.#xtype ??= Array.from(this.#model.variables.kind, (kind) => VARIABLE_KINDS[kind]));
  }

  get cnames(): readonly string[] {
    const { constraints, groups } = this.#model;
    return (this.#cnames ??= Array.from(constraints.groups, (group) => groups.names[group]));
  }

  /** With `cranges`, the constraints in SIF's own format, beside the bounds `clower` and `cupper`. */
  get ctypes(): readonly ConstraintKind[] {
    return (this.#ctypes ??= Array.from(this.#model.constraints.kind, (kind) => CONSTRAINT_KINDS[kind]));
  }

  /** The width of each constraint's interval: 0 for an equation, Infinity for a plain inequality. */
  get cranges(): Float64Array {
    const { lower, upper } = this.#model.constraints;
    return (this.#cranges ??= upper.map((bound, i) => bound - lower[i]));
  }
}

function countKinds(kinds: Uint8Array): number[] {
  const counts = CONSTRAINT_KINDS.map(() => 0);
  for (let i = 0; i < kinds.length; i++) counts[kinds[i]]++;
  return counts;
}

/** As in S2MPJ, any element or group function of a SIF file counts as nonlinear. The DSL's go by their degree. */
function linearConstraints(model: Model): Int32Array {
  const { groups } = model.constraints;
  const { type, elements } = model.groups;
  const isFromSif = [...model.elementTypes, ...model.groupTypes].some(({ cards }) => cards);
  const degrees = isFromSif || !groups.length ? undefined : new Degrees(model);
  const linear: number[] = [];
  for (let i = 0; i < groups.length; i++) {
    const group = groups[i];
    const isBare = elements.start[group] === elements.start[group + 1] && type[group] === TRIVIAL;
    if (degrees ? degrees.ofGroup(group) <= 1 : isBare) linear.push(i);
  }
  return new Int32Array(linear);
}
