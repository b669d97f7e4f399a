import type { Body, Dummy, Entry, Invocation, Procedure } from '../../graph/procedure.js';
import { decline } from './decline.js';

/** The routines that an entry can reach, and those that each of their calls may be to. */
export class CallGraph {
  /** The entry's own come first. */
  readonly bodies: readonly Body[];
  private readonly passed = new Map<Dummy, Set<Procedure>>();

  constructor(entry: Entry) {
    const bodies = new Set(entry.bodies);
    const found = (): number => [...this.passed.values()].reduce((sum, { size }) => sum + size, bodies.size);
    for (let before = 0; before < found();) {
      before = found();
      for (const body of bodies) for (const call of callsIn(body)) this.follow(call, bodies);
    }
    this.bodies = [...bodies];
    this.checkDepth(entry);
  }

  /** Without those that do not suit the call. */
  calleesOf(call: Invocation): (Procedure & { readonly body: Body })[] {
    const suitable = [...this.proceduresOf(call.callee)].filter((procedure) => !call.mismatch(procedure));
    return suitable.map((procedure) =>
      procedure.body ? (procedure as Required<Procedure>) : decline('it calls a supplied function'),
    );
  }

  private proceduresOf(callee: Procedure | Dummy): Set<Procedure> {
    if (callee.kind === 'procedure') return new Set([callee]);
    if (!this.passed.has(callee)) this.passed.set(callee, new Set());
    return this.passed.get(callee) as Set<Procedure>;
  }

  private follow(call: Invocation, bodies: Set<Body>): void {
    for (const { body } of this.calleesOf(call)) {
      bodies.add(body);
      call.args.forEach((arg, k) => {
        if (arg.kind !== 'procedure') return;
        for (const procedure of this.proceduresOf(arg.procedure)) this.proceduresOf(body.dummies[k]).add(procedure);
      });
    }
  }

  private checkDepth({ bodies, maxDepth }: Entry): void {
    const depths = new Map<Body, number>();
    const depthOf = (body: Body): number => {
      if (!depths.has(body)) {
        // This is what a recursive call finds.
        depths.set(body, Infinity);
        const callees = callsIn(body).flatMap((call) => this.calleesOf(call));
        depths.set(
          body,
          callees.reduce((deepest, callee) => Math.max(deepest, 1 + depthOf(callee.body)), 0),
        );
      }
      return depths.get(body) as number;
    };
    if (bodies.some((body) => depthOf(body) > Math.min(maxDepth, this.bodies.length)))
      decline('its calls may nest too deep');
  }
}

export function callsIn({ instructions }: Body): Invocation[] {
  return instructions.filter((instruction) => instruction.kind === 'call');
}
