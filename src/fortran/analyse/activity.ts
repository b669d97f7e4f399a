import { loadOf, type Area, type Dummy, type Formula, type Instruction, type Place } from '../../graph/procedure.js';
import type { CallGraph } from './call-graph.js';

/** An area, or a dummy that may stand for several. Those that can be the same memory count as one. */
type Holder = Area | Dummy;

/** For each holder, those that it leads to. */
class Edges {
  private readonly targets = new Map<Holder | undefined, Set<Holder>>();

  /** Undefined leads to where every search starts. */
  add(from: Holder | undefined, to: Holder): void {
    this.targets.set(from, (this.targets.get(from) ?? new Set<Holder>()).add(to));
  }

  reachedFrom(starts: readonly Holder[]): Set<Holder> {
    const reached = new Set([...starts, ...(this.targets.get(undefined) ?? [])]);
    for (const holder of reached) for (const target of this.targets.get(holder) ?? []) reached.add(target);
    return reached;
  }
}

/**
 * Which memory matters to the outputs, and which needs derivatives. Most routines also work out their own derivatives
 * into arrays that AD has no use for, and this is what drops that work.
 */
export class Activity {
  readonly areas = new Set<Area>();
  private readonly parents = new Map<Holder, Holder>();
  private readonly assigned = new Set<Holder>();
  private readonly needed: ReadonlySet<Holder>;
  private readonly active: ReadonlySet<Holder>;
  private readonly needs = new Edges();
  private readonly smoothSources = new Edges();
  private readonly smoothTargets = new Edges();

  constructor(
    private readonly graph: CallGraph,
    varying: readonly Area[],
    outputs: readonly Area[],
  ) {
    const instructions = graph.bodies.flatMap((body) => body.instructions);
    for (const instruction of instructions) this.unite(instruction);
    for (const instruction of instructions) this.connect(instruction);

    const [sources, sinks] = [varying, outputs].map((areas) => areas.map((area) => this.rootOf(area)));
    const varied = this.smoothTargets.reachedFrom(sources);
    this.needed = this.needs.reachedFrom(sinks);
    this.active = new Set([...this.smoothSources.reachedFrom(sinks)].filter((holder) => varied.has(holder)));
  }

  /** Integers and logicals always are. */
  isNeeded(place: Place): boolean {
    return place.type !== 'real' || this.needed.has(this.holderOf(place));
  }

  isActive(of: Place | Area): boolean {
    return this.active.has('variable' in of ? this.holderOf(of) : this.rootOf(of));
  }

  mayChange(area: Area): boolean {
    const root = this.rootOf(area);
    return this.assigned.has(root) && (area.type !== 'real' || this.needed.has(root));
  }

  private unite(instruction: Instruction): void {
    if (instruction.kind !== 'call') return;
    for (const { body } of this.graph.calleesOf(instruction)) {
      instruction.args.forEach((arg, k) => {
        if (arg.kind !== 'place') return;
        const [actual, dummy] = [this.holderOf(arg.place), this.rootOf(body.dummies[k])];
        if (actual !== dummy) this.parents.set(actual, dummy);
      });
    }
  }

  private connect(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'assign':
        return this.flow(instruction.value, instruction.place);
      case 'copy':
        return this.flow(loadOf(instruction.source), instruction.place);
      case 'jump':
        return instruction.unless && this.use(instruction.unless);
      case 'call': {
        const { args, result } = instruction;
        for (const arg of args) if (arg.kind === 'place') this.use(arg.place.offset);
        if (result) for (const { body } of this.graph.calleesOf(instruction)) this.flow(body.result as Formula, result);
      }
    }
  }

  private flow(value: Formula, place: Place): void {
    this.assigned.add(this.holderOf(place));
    this.use(place.offset);
    this.use(value, this.holderOf(place));
  }

  /** Only reals pass on a derivative, or go unneeded with their `target`. */
  private use(formula: Formula, target?: Holder): void {
    if (formula.value !== undefined) return;
    const smooth = formula.type === 'real' ? target : undefined;
    if (formula.kind === 'operation') for (const arg of formula.args) this.use(arg, smooth);
    if (formula.kind !== 'load') return;
    const source = this.holderOf(formula.place);
    this.use(formula.place.offset);
    this.needs.add(smooth, source);
    if (!smooth) return;
    this.smoothSources.add(smooth, source);
    this.smoothTargets.add(source, smooth);
  }

  private holderOf({ variable }: Place): Holder {
    return this.rootOf(variable.kind === 'dummy' ? variable : variable.area);
  }

  private rootOf(holder: Holder): Holder {
    if ('size' in holder) this.areas.add(holder);
    let root = holder;
    for (let parent = this.parents.get(root); parent; parent = this.parents.get(root)) root = parent;
    if (root !== holder) this.parents.set(holder, root);
    return root;
  }
}
