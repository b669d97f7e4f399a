import type { ValueType } from '../../../graph/node.js';
import {
  LARGEST_INTEGER,
  type Area,
  type Body,
  type Dummy,
  type Formula,
  type Place,
} from '../../../graph/procedure.js';
import { control, f64, i32, i64, TYPE, type Address, type Code } from '../wasm/encoding.js';
import type { FunctionBuilder, Variable } from '../wasm/module.js';
import type { Jet } from './jet.js';
import { at, HALF, UNSET, UNSET_REAL, type Extent, type Layout } from './layout.js';
import { areaOf } from './scalars.js';

/** A real is an f64, and anything else an i32. */
export interface Cell extends Variable {
  /** Absent if it cannot be. */
  readonly isUnset?: Code;
  /** Present if it has derivatives. */
  readonly jet?: Jet;
}

export function trapIf(test: Code): Code {
  return control.when(test, control.trap);
}

function marksUnset(type: ValueType, word: Code): Code {
  return i32.eq(word, i32.const(type === 'real' ? UNSET_REAL : UNSET));
}

/** Finds the cells that one routine uses: in its own variables if it can, and else in memory. */
export class Cells {
  private readonly scalars = new Map<Area | undefined, Cell>();
  private readonly dummies = new Map<Dummy, Extent>();

  constructor(
    private readonly f: FunctionBuilder,
    private readonly layout: Layout,
    { dummies }: Body,
    scalars: ReadonlyMap<Area, boolean>,
  ) {
    for (const [area, mayBeUnset] of scalars) {
      const jet = layout.hasJets(area) ? layout.shape.inVariables(f) : undefined;
      const { get, set } = f.variable(area.type === 'real' ? TYPE.f64 : TYPE.i32);
      const isUnset = marksUnset(area.type, area.type === 'real' ? f64.highHalf(get) : get);
      this.scalars.set(area, { get, set, isUnset: mayBeUnset ? isUnset : undefined, jet });
    }
    for (const dummy of dummies) {
      const { first, length } = layout.extentOf(dummy);
      this.dummies.set(dummy, {
        first: { ...first, base: f.bind(first.base, TYPE.i32) },
        length: f.bind(length, TYPE.i64),
      });
    }
  }

  /** `compile` gives an offset as an i64. */
  find(place: Place, compile: (offset: Formula) => Code): Cell {
    const scalar = this.scalars.get(areaOf(place));
    if (scalar) return scalar;
    const address = this.address(place, compile);
    const { load, store } = place.type === 'real' ? f64 : i32;
    const jet = this.layout.hasJets(place) ? this.layout.shape.inMemory(address) : undefined;
    const mark = i32.load({ ...address, offset: address.offset + (place.type === 'real' ? HALF : 0) });
    return {
      get: load(address),
      set: (value) => store(address, value),
      isUnset: this.layout.isAlwaysSet(place) ? undefined : marksUnset(place.type, mark),
      jet,
    };
  }

  constantAt(place: Place): number | undefined {
    return this.layout.constantAt(place);
  }

  extentOf(place: Place): Extent {
    const { layout } = this;
    const { variable } = place;
    // A statement function can also read the dummies of the routine that it is in.
    if (variable.kind === 'dummy') return this.dummies.get(variable) ?? layout.extentOf(variable);
    const first = at(layout.addressOf(variable.area) + variable.start * layout.strideOf(place));
    return { first, length: i64.const(variable.end - variable.start) };
  }

  private address(place: Place, compile: (offset: Formula) => Code): Address {
    const { f } = this;
    const { variable, offset } = place;
    const { first, length } = this.extentOf(place);
    const stride = this.layout.strideOf(place);
    const known = offset.value ?? -1;
    if (known >= 0 && known * stride <= LARGEST_INTEGER) {
      const isInside = variable.kind === 'stretch' && known < variable.end - variable.start;
      if (!isInside) f.emit(trapIf(i64.geUnsigned(i64.const(known), length)));
      return { base: first.base, offset: first.offset + known * stride };
    }
    const index = f.bind(compile(offset), TYPE.i64);
    f.emit(trapIf(i64.geUnsigned(index, length)));
    return {
      base: f.bind(i32.add(first.base, i32.mul(i32.fromI64(index), i32.const(stride))), TYPE.i32),
      offset: first.offset,
    };
  }
}
