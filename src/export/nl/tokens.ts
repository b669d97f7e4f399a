import { LIST_OPCODES, isCompound, type Expression } from './expression.js';

const [OPCODE, COUNT, NUMBER, REFERENCE] = [0, 1, 2, 3];

/** The tokens from `start` up to, not including, `end`: one expression. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Finished expressions in prefix order, a token for each line. As trees they would take ten times the memory. */
export class Tokens {
  private kinds = new Uint8Array(1024);
  private values = new Float64Array(1024);
  length = 0;

  append(expression: Expression): Span {
    const start = this.length;
    const pending = [expression];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === 'number') this.push(NUMBER, next);
      else if (!isCompound(next)) this.push(REFERENCE, next.index);
      else {
        this.push(OPCODE, next.opcode);
        if (LIST_OPCODES.has(next.opcode)) this.push(COUNT, next.args.length);
        for (let k = next.args.length - 1; k >= 0; k--) pending.push(next.args[k]);
      }
    }
    return { start, end: this.length };
  }

  forEachReference({ start, end }: Span, visit: (index: number) => void): void {
    for (let k = start; k < end; k++) if (this.kinds[k] === REFERENCE) visit(this.values[k]);
  }

  /** `numbering` gives the file's index for each reference. */
  write({ start, end }: Span, numbering: Int32Array, line: (text: string) => void): void {
    for (let k = start; k < end; k++) {
      const [kind, value] = [this.kinds[k], this.values[k]];
      if (kind === REFERENCE) line(`v${numbering[value]}`);
      else line(`${kind === OPCODE ? 'o' : kind === NUMBER ? 'n' : ''}${value}`);
    }
  }

  private push(kind: number, value: number): void {
    if (this.length === this.kinds.length) {
      const [kinds, values] = [new Uint8Array(2 * this.length), new Float64Array(2 * this.length)];
      kinds.set(this.kinds);
      values.set(this.values);
      [this.kinds, this.values] = [kinds, values];
    }
    this.kinds[this.length] = kind;
    this.values[this.length++] = value;
  }
}
