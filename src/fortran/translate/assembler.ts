import type { Label, Position } from '../../../grammar/fortran/index.js';
import type { Reporter } from '../../../grammar/sif/tree.js';
import { loadOf, type Effect, type Formula, type Instruction, type Place } from '../../graph/procedure.js';
import { temporary } from './storage.js';

/** A place in a routine that can be jumped to before it is known. */
export interface Target {
  index?: number;
}

/** Collects a routine's instructions in one flat list, so that any of them can jump to any other. */
export class Assembler {
  private readonly instructions: Instruction[] = [];
  private readonly targets = new Map<Instruction, Target>();
  private readonly labels = new Map<Label, Target & { readonly at: Position }>();

  /** `at` is the statement being compiled. */
  constructor(
    public at: Position,
    private readonly report: Reporter,
  ) {}

  emit(effect: Effect): Instruction {
    const instruction = { ...effect, line: this.at.line, isStep: false };
    this.instructions.push(instruction);
    return instruction;
  }

  /** `value` must have the place's type. */
  store(place: Place, value: Formula): void {
    const isCopy = value.kind === 'load' && value.value === undefined;
    this.emit(isCopy ? { kind: 'copy', place, source: value.place } : { kind: 'assign', place, value });
  }

  /** The value that a formula has now. */
  hold(value: Formula, name?: string): Formula {
    if (value.value !== undefined) return value;
    const place = temporary(value.type, name);
    this.emit({ kind: 'assign', place, value });
    return loadOf(place);
  }

  jump(target: Target, unless?: Formula): void {
    this.targets.set(this.emit({ kind: 'jump', target: NaN, unless }), target);
  }

  /** Points `target` at the next instruction to be emitted. */
  mark(target: Target = {}): Target {
    target.index = this.instructions.length;
    return target;
  }

  label(label: Label): Target {
    const target = this.labels.get(label) ?? { at: this.at };
    this.labels.set(label, target);
    return target;
  }

  markLabel(label: Label): void {
    const target = this.label(label);
    if (target.index === undefined) this.mark(target);
    else this.report.error('duplicate-name', `the label ${label} is used twice`, this.at);
  }

  /** The instructions, after those of `before`. */
  finish(before: readonly Instruction[] = []): Instruction[] {
    for (const [label, { index, at }] of this.labels) {
      if (index === undefined) this.report.error('undefined-name', `no statement has the label ${label}`, at);
    }
    const resolve = (instruction: Instruction, k: number): Instruction => {
      const endsStatement = this.instructions[k + 1]?.line !== instruction.line;
      if (instruction.kind !== 'jump') return { ...instruction, isStep: endsStatement };
      const index = this.targets.get(instruction)?.index ?? this.instructions.length;
      return { ...instruction, target: before.length + index, isStep: endsStatement || index <= k };
    };
    return before.concat(this.instructions.map(resolve));
  }
}
