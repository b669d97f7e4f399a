import type { Card, Field } from '../../../grammar/sif/tree.js';
import { MATH_FUNCTIONS, WITH_NUMBER } from '../../sif/setup/arithmetic.js';
import { splitName } from '../../sif/setup/name.js';
import { given, takesIndices } from '../../sif/setup/setup.js';
import { identifier } from '../names.js';
import { call, integer, real, text, type Command, type Expression } from './script.js';

type ParameterType = 'integer' | 'real';

const INDICES = /^-?\d+(,-?\d+)*$/;

/** Turns the names, numbers and parameters on a file's cards into expressions. */
export class Operands {
  private readonly locals = new Map<string, string>();
  private readonly taken = new Set<string>();
  /** The stems of the real parameters that are written with indices. */
  private readonly arrays = new Set<string>();
  /** Parameters with names such as 1 or 0.5 that some card gives another value than that. */
  private readonly misleading = new Set<string>();

  /** `settable` are the cards that take the user's values, and `cards` all of them, with the heads of loops. */
  constructor(cards: readonly Card[], settable: ReadonlySet<Card>) {
    for (const card of cards) {
      const name = card.field2?.text.trim() ?? '';
      for (const field of indexableReals(card)) {
        if (field?.text.includes('(')) this.arrays.add(splitName(field).stem.trimStart());
      }
      const type = /^(I[^V]|DO)$/.test(card.code) ? 'integer' : /^[RA].$/.test(card.code) ? 'real' : undefined;
      const isItsOwnValue = card.code[1] === 'E' && card.field4?.value === Number(name) && !settable.has(card);
      if (type && !isItsOwnValue) this.misleading.add(`${type} ${name}`);
    }
  }

  /** The name of a variable, group or element. */
  name(card: Card, field: Field): Expression {
    if (!takesIndices(card)) return text(field.text);
    const { stem, indices } = splitName(field);
    const values = indices.map((index) => this.integer(index));
    const numbers = values.flatMap((value) => (value.kind === 'integer' ? [value.value] : []));
    return numbers.length === values.length ? text(stem + numbers.join()) : { kind: 'name', stem, indices: values };
  }

  integer(field: Field): Expression {
    const name = field.text.trim();
    const isNumber = /^-?\d{1,9}$/.test(name) && !this.misleading.has(`integer ${name}`);
    return isNumber ? integer(Number(name) | 0) : { kind: 'local', name: this.local('integer', name) };
  }

  /** A real parameter is a local variable, unless an indexed name could spell it too. */
  real(card: Card, field: Field): Expression {
    const name = this.name(card, { ...field, text: field.text.trim() });
    if (name.kind !== 'name' || name.indices.length > 0 || this.mayBeEntry(name.stem)) return { kind: 'entry', name };
    const isNumber = /^-?\d+\.?\d*$/.test(name.stem) && !this.misleading.has(`real ${name.stem}`);
    return isNumber ? real(Number(name.stem)) : { kind: 'local', name: this.local('real', name.stem) };
  }

  /** Field 4, or on a Z card the real parameter in field 5. */
  value(card: Card, blank = 0): Expression {
    return card.code.startsWith('Z') ? this.real(card, given(card.field5)) : real(card.field4?.value ?? blank);
  }

  /** The names in fields 3 and 5, each with its value. */
  pairs(card: Card, blank = 0): [name: Field, value: Expression][] {
    const { field3, field5, field6 } = card;
    if (!field3) return [];
    const first: [Field, Expression] = [field3, this.value(card, blank)];
    return !field5 || card.code.startsWith('Z') ? [first] : [first, [field5, real(field6?.value ?? blank)]];
  }

  /** What a card that assigns a parameter does. `setting` takes the place of its own formula. */
  assignment(card: Card, setting?: Expression): Command[] {
    const field = given(card.field2);
    const target = card.code.startsWith('I') ? this.integer(field) : this.real(card, field);
    const value = setting ?? this.formula(card);
    if (target.kind === 'entry') return [{ kind: 'store', name: target.name, value }];
    return target.kind === 'local' ? [{ kind: 'assign', name: target.name, value }] : [];
  }

  private formula(card: Card): Expression {
    const isInteger = card.code.startsWith('I');
    const operation = card.code[1];
    const number = (isInteger ? integer : real)(card.field4?.value ?? 0);
    const operand = (field?: Field): Expression =>
      isInteger ? this.integer(given(field)) : this.real(card, given(field));
    const applied = (argument: Expression): Expression =>
      call('apply', text(MATH_FUNCTIONS[given(card.field3).text.trim().toUpperCase()]), argument);
    const combined = (operator: string, ...args: Expression[]): Expression =>
      operator === '/' ? call(isInteger ? 'quotient' : 'divide', ...args) : { kind: 'binary', operator, args };

    if (operation === 'E') return number;
    if (operation === '=') return operand(card.field3);
    if (operation === 'R') return call('truncated', this.real(card, given(card.field3)));
    if (operation === 'I') return call('as_real', this.integer(given(card.field3)));
    if (operation === 'F') return applied(number);
    if (operation === '(') return applied(operand(card.field5));
    if (operation === 'A') return combined('+', operand(card.field3), number);
    if (operation in WITH_NUMBER) return combined(WITH_NUMBER[operation], number, operand(card.field3));
    return combined(operation, operand(card.field3), operand(card.field5));
  }

  private mayBeEntry(name: string): boolean {
    for (const stem of this.arrays) if (name.startsWith(stem) && INDICES.test(name.slice(stem.length))) return true;
    return false;
  }

  /** No keyword or function of any of the languages is all in capitals, or ends in an underscore. */
  private local(type: ParameterType, name: string): string {
    const key = `${type} ${name}`;
    let local = this.locals.get(key);
    if (local) return local;
    local = identifier(name) + (/[a-z]/.test(name) ? '_' : '');
    while (this.taken.has(local)) local += '_';
    this.taken.add(local);
    this.locals.set(key, local);
    return local;
  }
}

/** The fields of a card that name real parameters, and may have indices. */
function indexableReals({ code, field2, field3, field5 }: Card): (Field | undefined)[] {
  if (code.startsWith('A')) return [field2, field3, field5];
  return code.startsWith('Z') ? [field5] : [];
}
