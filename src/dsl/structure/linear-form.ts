import { CutegradError } from '../../model/errors.js';
import { PostOrder } from '../post-order.js';
import {
  apply,
  constantTerm,
  isConstant,
  isHeavy,
  isOverInputs,
  isScaling,
  isSum,
  SHORT_SUM,
  type Term,
} from '../term.js';
import { isFragileRow, signOf, staysWhole } from './cancellation.js';

/** constant + Σ weights[k]·parts[k]. A part is a variable, a row of data, a nonlinear term or a sum kept whole. */
export interface LinearForm {
  constant: number;
  readonly parts: Term[];
  readonly weights: number[];
}

/** Data times variables. It stays one part, which is written out in bulk. */
export type DataRow = Term & { readonly weights: Float64Array };

export function isDataRow(term: Term): term is DataRow {
  return term.weights !== undefined && isOverInputs(term);
}

/** Whether to take a term apart. A nonlinear term keeps its divisor, since a weight of ⅓ would be rounded. */
export function splits(term: Term): boolean {
  if (isConstant(term) || !(isSum(term) || isScaling(term))) return false;
  const first = term.arg(0);
  return term.operator !== 'div' || first.operator === 'variable' || isSum(first) || isScaling(first);
}

/** The weight that argument k has in weight·term, for a term that splits. A scaling's own factor has none. */
export function shareOf(term: Term, k: number, weight: number): number {
  const { operator } = term;
  if (operator === 'sum') return term.weights ? weight * term.weights[k] : weight;
  if (operator === 'neg' || (operator === 'sub' && k === 1)) return -weight;
  if (operator !== 'mul' && operator !== 'div') return weight;
  if (isConstant(term.arg(k))) return 0;
  const factor = term.arg(1 - k).value;
  return operator === 'mul' ? weight * factor : weight / factor;
}

const isHeavyCombination = (term: Term): boolean => isHeavy(term) && splits(term);

/** weight·row as a linear form, with the parts in the order written. Parts of weight 0 are left out. */
export function linearForm(row: Term, weight = 1): LinearForm {
  const splitter = new Splitter(row);
  if (!isConstant(row) && isFragileRow(row)) addPart(splitter.form, row, weight);
  else splitter.add(row, weight);
  checkCoefficient(splitter.form.constant);
  return splitter.form;
}

class Splitter {
  readonly form: LinearForm = { constant: 0, parts: [], weights: [] };
  private constants = 0;
  /** How many parts there were when a constant was last joined to one. */
  private joinedAt = 0;

  constructor(private readonly row: Term) {}

  /** It recurses only into light terms, which are shallow. */
  add(term: Term, weight: number): void {
    if (weight === 0) return;
    if (isConstant(term)) return this.addConstant(weight * term.value);
    if (!splits(term)) return addPart(this.form, term, weight);
    if (isDataRow(term)) return addPart(this.form, term, weight);
    if (isHeavy(term) && term.args.some(isHeavyCombination)) return this.addDeep(term, weight);
    for (let k = 0; k < term.arity; k++) {
      const share = shareOf(term, k, weight);
      if (share !== 0 && this.staysWhole(term, k, weight)) addPart(this.form, term.arg(k), share);
      else this.add(term.arg(k), share);
    }
  }

  /** Gathers the whole weight of each heavy sum first, so that a shared one is taken apart only once. */
  private addDeep(root: Term, rootWeight: number): void {
    const order = new PostOrder().walk(root, (term) => isHeavyCombination(term) && !this.isLastLayer(term));
    const [asSplit, asWhole] = [new Float64Array(order.length), new Float64Array(order.length)];
    const isOpen = new Uint8Array(order.length);
    asSplit[order.length - 1] = rootWeight;
    for (let position = order.length - 1; position >= 0; position--) {
      const [term, weight] = [order.at(position), asSplit[position]];
      if (weight === 0 || !isHeavyCombination(term) || this.isLastLayer(term)) continue;
      isOpen[position] = 1;
      for (let k = 0; k < term.arity; k++) {
        const weights = this.staysWhole(term, k, weight) ? asWhole : asSplit;
        weights[order.positionOf(term.arg(k))] += shareOf(term, k, weight);
      }
    }
    for (let position = 0; position < order.length; position++) {
      if (asWhole[position] !== 0) addPart(this.form, order.at(position), asWhole[position]);
      if (!isOpen[position]) this.add(order.at(position), asSplit[position]);
    }
  }

  private isLastLayer(term: Term): boolean {
    return term.operator === 'sum' && (isOverInputs(term) || !term.args.some(isHeavyCombination));
  }

  private staysWhole(term: Term, k: number, weight: number): boolean {
    return isSum(term) && staysWhole(term, k, weight, this.row);
  }

  /** In a long chain such as 1 − cos x + 1 − cos y + …, each constant stays with the part that it may cancel. */
  private addConstant(value: number): void {
    const { parts, weights } = this.form;
    const last = parts.length - 1;
    const mayJoin = value !== 0 && ++this.constants > SHORT_SUM && parts.length > this.joinedAt;
    if (mayJoin && !isHeavy(parts[last]) && signOf(parts[last]) * weights[last] * value <= 0) {
      parts[last] = apply('add', [weighted(parts[last], weights[last]), constantTerm(value)]);
      weights[last] = 1;
      this.joinedAt = parts.length;
    } else {
      this.form.constant += value;
    }
  }
}

/** A short sum of rows of data, variables and constants, with nothing multiplied out. */
export function addendsOf(sum: Term): LinearForm | undefined {
  const form: LinearForm = { constant: 0, parts: [], weights: [] };
  const add = (term: Term, sign: number, depth: number): boolean => {
    if (isConstant(term) || term.operator === 'variable' || isDataRow(term)) {
      addPart(form, term, sign);
      return true;
    }
    if ((term.operator !== 'add' && term.operator !== 'sub') || depth > SHORT_SUM) return false;
    return add(term.arg(0), sign, depth + 1) && add(term.arg(1), shareOf(term, 1, sign), depth + 1);
  };
  return add(sum, 1, 0) ? form : undefined;
}

export function addPart(form: LinearForm, part: Term, weight: number): void {
  form.parts.push(part);
  form.weights.push(checkCoefficient(weight));
}

export function checkCoefficient(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new CutegradError('Multiplying out the constants overflows');
}

/** `term` times `weight`, with no needless operation. */
export function weighted(term: Term, weight: number): Term {
  if (Math.abs(weight) === 1) return weight > 0 ? term : apply('neg', [term]);
  return apply('mul', [constantTerm(weight), term]);
}
