import type { Region, Scale } from '../loops/plan.js';
import { DOUBLE } from './addresses.js';
import { at, forRange, PAIR } from './counting.js';
import { control, f64x2, i32, v128, type FunctionBody } from './encoding.js';
import { FunctionBuilder, type ModuleBuilder } from './module.js';

export function compileScale(pass: Scale, module: ModuleBuilder, addressOf: (region: Region) => number): FunctionBody {
  const f = new FunctionBuilder(module);
  const factor = f.bind(v128.loadSplat(at(i32.const(0), addressOf(pass.factor))));
  const counts = f.bind(f64x2.ne(factor, module.constant(0)));
  // Regions are padded, so the last pair may run over the end.
  const scale = (): void =>
    forRange(f, i32.const(0), i32.const(pass.count * DOUBLE), PAIR, (place) => {
      const pair = at(place, addressOf(pass.target));
      f.emit(v128.store(pair, v128.and(f64x2.mul(v128.load(pair), factor), counts)));
    });
  f.emit(control.when(v128.any(f64x2.ne(factor, module.constant(1))), f.block(scale)));
  return f.finish();
}
