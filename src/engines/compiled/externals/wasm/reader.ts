import type { Area } from '../../../../graph/procedure.js';
import type { Reader } from '../../loops/calls.js';
import { UNSET } from './layout.js';
import type { Runner } from './runner.js';

/** Reads one output's partials from a compiled run, or leaves it to the interpreter to give them, or name a fault. */
export class OutputReader implements Reader {
  readonly args: Float64Array;
  readonly results: Float64Array;
  private readonly first: number;
  private readonly stride: number;
  private readonly slots: Int32Array;
  private readonly hasJets: boolean;
  private readonly size: number;
  private readonly isReal: boolean;

  constructor(
    private readonly runner: Runner,
    output: Area,
    private readonly inputCount: number,
    partials: readonly (readonly number[])[],
    private readonly interpreted: Reader,
  ) {
    ({ args: this.args, results: this.results } = interpreted);
    ({
      first: this.first,
      stride: this.stride,
      slots: this.slots,
      hasJets: this.hasJets,
    } = runner.locate(output, partials));
    this.size = output.size;
    this.isReal = output.type === 'real';
  }

  run(): void {
    if (!this.runner.run(this.args) || !this.read()) this.interpreted.run();
  }

  /** False if a value is a number and its derivative is not: forward mode meets 0·∞ where the tape may not. */
  private read(): boolean {
    const { args, results, slots } = this;
    const { reals, integers } = this.runner;
    const offset = args.length > this.inputCount ? args[this.inputCount] : 0;
    if (!(offset >= 0 && offset < this.size)) return this.readConstant(NaN);
    const cell = this.first + (offset | 0) * this.stride;
    if (!this.isReal) return this.readConstant(integers[2 * cell] === UNSET ? NaN : integers[2 * cell]);
    if (!this.hasJets) return this.readConstant(reals[cell]);

    let sum = 0;
    for (let k = 0; k < slots.length; k++) sum += results[k] = reals[cell + slots[k]];
    return !Number.isNaN(sum) || Number.isNaN(reals[cell]);
  }

  private readConstant(value: number): true {
    const { results, slots } = this;
    for (let k = 0; k < slots.length; k++) results[k] = slots[k] ? 0 : value;
    return true;
  }
}
