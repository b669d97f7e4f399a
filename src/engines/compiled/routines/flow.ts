import type { Instruction } from '../../../graph/procedure.js';
import { control, i32, TYPE, type Code } from '../wasm/encoding.js';
import type { FunctionBuilder, Variable } from '../wasm/module.js';

/** Writes the instructions from `start` up to `end`, of which only the first is ever jumped to. */
export type StretchWriter = (start: number, end: number, jumpIf: (target: number, test: Code) => void) => void;

/** A loop of WebAssembly, and the part of it that is being written. */
interface Frame {
  /** The first instruction of each part, and then the end. */
  readonly labels: readonly number[];
  readonly hasTable: boolean;
  part: number;
}

/**
 * WebAssembly has no GO TO. So each part of a routine follows a block that holds all those before it, and a jump
 * forward leaves a block. A jump back starts a loop again. A loop that is entered only at its top is a part of its own.
 * The others share one, with a table that says where to go on.
 */
export class Flow {
  private readonly jumps: readonly { readonly from: number; readonly to: number }[];
  private readonly targets: readonly number[];
  private readonly frames: Frame[] = [];
  private readonly resume: Variable;

  constructor(
    private readonly f: FunctionBuilder,
    instructions: readonly Instruction[],
    private readonly writeStretch: StretchWriter,
  ) {
    this.jumps = instructions.flatMap((each, from) => (each.kind === 'jump' ? [{ from, to: each.target }] : []));
    this.targets = this.jumps.map(({ to }) => to).sort((a, b) => a - b);
    this.resume = f.variable(TYPE.i32);
  }

  write(start: number, end: number): void {
    const { f, resume } = this;
    const labels = [start];
    const loops = new Set<number>();
    for (let at = start; at < end; labels.push(at)) {
      const loopEnd = at > start ? this.endOfLoop(at) : undefined;
      if (loopEnd) loops.add(at);
      at = loopEnd ?? Math.min(end, this.targets.find((target) => target > at) ?? end);
    }
    const tops = new Set(labels.slice(1, -1).filter((label) => !loops.has(label)));
    const frame = { labels, hasTable: this.jumps.some(({ from, to }) => from >= to && tops.has(to)), part: 0 };

    this.frames.push(frame);
    const parts = labels.slice(0, -1).map((label, k) =>
      f.block(() => {
        frame.part = k;
        if (loops.has(label)) this.write(label, labels[k + 1]);
        else this.writeStretch(label, labels[k + 1], this.jumpIf);
      }),
    );
    this.frames.pop();
    if (frame.hasTable) f.emit(resume.set(i32.const(0)));
    f.emit(
      control.loop(control.nest([frame.hasTable ? control.branchTable([...labels.keys()], resume.get) : [], ...parts])),
    );
  }

  /** Undefined unless a loop starts there, which no jump enters elsewhere. */
  private endOfLoop(top: number): number | undefined {
    const last = this.jumps.findLast(({ to }) => to === top)?.from ?? -1;
    const isWithin = (at: number): boolean => at >= top && at <= last;
    const isEntered = this.jumps.some(({ from, to }) => to !== top && isWithin(to) && !isWithin(from));
    return last < top || isEntered ? undefined : last + 1;
  }

  private readonly jumpIf = (target: number, test: Code): void => {
    let depth = 0;
    for (const { labels, hasTable, part } of this.frames.toReversed()) {
      const index = labels.indexOf(target);
      if (index > part) return this.f.emit(control.branchIf(depth + index - part - 1, test));
      depth += labels.length - 1 - part;
      if (index >= 0)
        return this.f.emit(hasTable ? this.resume.set(i32.const(index)) : [], control.branchIf(depth, test));
      depth++;
    }
  };
}
