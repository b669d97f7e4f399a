import type { TypeName } from '../../../grammar/fortran/index.js';
import type { ValueType } from '../../graph/node.js';
import type { Procedure } from '../../graph/procedure.js';
import { countMismatch } from '../intrinsics.js';

export type ArgumentKind = TypeName | 'procedure';

export interface ArgumentShape {
  readonly kind: ArgumentKind;
  /** The name, if it is a whole array. */
  readonly array?: string;
}

/** A Fortran routine, or a function supplied in TypeScript, as a call must see it. */
export interface Callee extends Procedure {
  /** Undefined for a subroutine. */
  readonly result: ValueType | undefined;
  /** Undefined if it takes any numbers. */
  readonly dummies?: readonly { readonly name: string; readonly kind: ArgumentKind }[];
}

/** What is wrong with such a call, if anything, where a `result` of undefined is a CALL statement's. */
export function callMismatch(
  callee: Callee,
  args: readonly ArgumentShape[],
  result: ValueType | undefined,
): string | undefined {
  return resultMismatch(callee, result) ?? argumentMismatch(callee, args);
}

/** Fortran itself would read garbage. */
function argumentMismatch({ name, dummies }: Callee, args: readonly ArgumentShape[]): string | undefined {
  if (!dummies) {
    const other = args.find(({ kind, array }) => array || kind === 'character' || kind === 'procedure');
    const what = other?.array ? `the array ${other.array}` : `a ${other?.kind} argument`;
    return other && `${name} is supplied in TypeScript, so it cannot take ${what}`;
  }
  if (args.length !== dummies.length) return countMismatch(name, args.length, dummies.length);
  const k = dummies.findIndex((dummy, k) => dummy.kind !== args[k].kind);
  if (k < 0) return undefined;
  return `argument ${k + 1} of ${name}, ${dummies[k].name}, is ${dummies[k].kind}, but this call's is ${args[k].kind}`;
}

function resultMismatch({ name, result }: Callee, expected: ValueType | undefined): string | undefined {
  if (result === expected) return undefined;
  if (!result) return `${name} is a subroutine, so it has no value`;
  if (!expected) return `${name} is a function, so it cannot follow CALL`;
  return `the function ${name} is ${result}, but is taken here to be ${expected}`;
}
