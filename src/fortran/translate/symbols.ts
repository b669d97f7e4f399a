import type { Bounds, CommonMember, Expression, Header, Name } from '../../../grammar/fortran/index.js';
import type { Dummy, Formula } from '../../graph/procedure.js';
import { Mistake } from '../mistake.js';
import type { Declarations } from './declarations.js';
import { FORMULAS, integer } from './formulas.js';
import { newStretch, type Run, type Storage } from './storage.js';
import type { Dimension, Variable } from './variable.js';

/** Compiles an array's bound, to the value that it has when the routine is entered. */
type BoundCompiler = (bound: Expression) => Formula;

type Shape = Omit<Variable, 'storage'> & { readonly size: number };

/** Gives each variable of one routine its storage, when it is first named. */
export class Symbols {
  readonly dummies: ReadonlyMap<string, Dummy>;
  private readonly variables = new Map<string, Variable>();
  private readonly resolving = new Set<string>();

  constructor(
    { dummies }: Header,
    private readonly declarations: Declarations,
    private readonly storage: Storage,
    private readonly onEntry: BoundCompiler,
  ) {
    this.dummies = new Map(dummies.map(({ name }) => [name, { kind: 'dummy' }]));
  }

  variable(name: Name): Variable {
    const known = this.variables.get(name.name);
    if (known) return known;
    if (this.resolving.has(name.name))
      throw new Mistake('bad-array', `the size of ${name.name} depends on itself`, name);
    this.resolving.add(name.name);
    try {
      const dummy = this.dummies.get(name.name);
      const variable = dummy ? this.dummy(name, dummy) : this.local(name);
      this.variables.set(name.name, variable);
      return variable;
    } finally {
      this.resolving.delete(name.name);
    }
  }

  isVariable(name: string): boolean {
    return this.variables.has(name);
  }

  layOutCommon(blockName: string, members: readonly CommonMember[]): void {
    const runs: Run[] = [];
    const names = new Set<string>();
    const laidOut = members.map((member) => {
      const { name } = member;
      if (names.has(name) || this.variables.has(name) || this.dummies.has(name)) {
        throw new Mistake('duplicate-name', `${name} already has storage, so it cannot be in COMMON`, member);
      }
      names.add(name);
      const shape = this.fixedShape(member);
      if (runs.at(-1)?.type !== shape.type) runs.push({ type: shape.type, size: 0 });
      const run = runs.length - 1;
      return { shape, run, start: runs[run].size, end: (runs[run].size += shape.size) };
    });
    const areas = this.storage.common(blockName, runs, members[0]);
    for (const { shape, run, start, end } of laidOut) {
      this.variables.set(shape.name, { ...shape, storage: { kind: 'stretch', area: areas[run], start, end } });
    }
  }

  private local(name: Name): Variable {
    const shape = this.fixedShape(name);
    this.storage.reserve(shape.size, name);
    return { ...shape, storage: newStretch(shape.type, shape.size) };
  }

  private fixedShape(name: Name): Shape {
    const constant = (bound: Expression | undefined): number => {
      const value = bound && this.onEntry(bound).value;
      if (value !== undefined) return value;
      throw new Mistake(
        'bad-array',
        `${name.name} is no dummy argument, so its bounds must be constants`,
        bound ?? name,
      );
    };
    let size = 1;
    const dimensions = this.boundsOf(name).map((bounds): Dimension => {
      const [lower, stride] = [bounds.lower ? constant(bounds.lower) : 1, size];
      size *= Math.max(constant(bounds.upper) - lower + 1, 0);
      return { lower: integer(lower), stride: integer(stride) };
    });
    return { name: name.name, type: this.declarations.typeOf(name), dimensions, size };
  }

  private dummy(name: Name, storage: Dummy): Variable {
    const { apply } = FORMULAS;
    const dimensions: Dimension[] = [];
    let stride = integer(1);
    const all = this.boundsOf(name);
    for (const bounds of all) {
      const lower = bounds.lower ? this.onEntry(bounds.lower) : integer(1);
      dimensions.push({ lower, stride });
      if (dimensions.length === all.length) break;
      if (!bounds.upper) throw new Mistake('bad-array', `only the last bound of ${name.name} may be *`, name);
      stride = apply('mul', stride, apply('sub', this.onEntry(bounds.upper), apply('sub', lower, integer(1))));
    }
    return { name: name.name, type: this.declarations.typeOf(name), dimensions, storage };
  }

  private boundsOf({ name }: Name): readonly Bounds[] {
    return this.declarations.dimensions.get(name) ?? [];
  }
}
