import { propertiesOf } from '../collection/properties.js';
import { Algebra } from '../graph/algebra.js';
import { evaluator, FLOAT64, type Evaluator } from '../graph/evaluate.js';
import { degreeOf } from '../model/degree.js';
import { asEquations } from '../model/lift.js';
import type { Weighted } from '../model/lists.js';
import { TRIVIAL, type ElementType, type FunctionType, type Intermediates, type Model } from '../model/model.js';
import type { Problem } from '../problem/problem.js';
import { derive } from './counters.js';
import { UnsupportedProblemError } from '../model/unsupported.js';
import { withoutParameters } from './fixed-variables.js';
import { squaresOf } from './squares.js';
import { elementAt, ElementTable, groupAt, GroupTable, type Group } from './tables.js';

/** The equations r(x) = 0: `cx` gives the residuals, and `cJx` their Jacobian too. */
export interface ResidualProblem extends Problem {
  /** The constant in f(x) = ‖r(x)‖² + offset; 0 for a system of equations. */
  readonly offset: number;
}

/** A type as Σ weightₖ·rootₖ². The roots are indices of new types; a constant term has none. */
interface Decomposition {
  readonly roots: readonly (number | undefined)[];
  readonly weights: Evaluator<number>;
}

/**
 * The residuals of an objective that is a sum of squares, or of a system of equations with nothing to minimise.
 * The result keeps the variables and their bounds, but not the constraints that go with an objective.
 */
export function leastSquaresResiduals(problem: Problem): ResidualProblem {
  const residuals = new Residuals(withoutParameters(problem.model));
  if (isSystemOfEquations(problem)) residuals.addEquations();
  else residuals.addObjective();
  return Object.assign(derive(problem, residuals.build()), { offset: residuals.offset });
}

export function isSystemOfEquations(problem: Problem): boolean {
  return problem.m > 0 && propertiesOf(problem.model).feasibility;
}

class Residuals {
  offset = 0;
  readonly #model: Model;
  readonly #graph = new Algebra();
  readonly #elementTypes: ElementType[];
  readonly #groupTypes: FunctionType[];
  readonly #elements = new ElementTable();
  readonly #groups = new GroupTable();
  readonly #copiedElements = new Map<number, number>();
  readonly #decompositions = new Map<FunctionType, Decomposition | undefined>();
  /** How many times the objective holds each intermediate as a term. */
  readonly #multiples: Float64Array;

  constructor(model: Model) {
    this.#multiples = new Float64Array(model.intermediates?.count ?? 0);
    this.#model = model;
    this.#elementTypes = [...model.elementTypes];
    this.#groupTypes = [...model.groupTypes];
  }

  addEquations(): void {
    const { constraints, groups } = this.#model;
    const shiftedTypes = new Map<number, number>();
    constraints.groups.forEach((i, k) => {
      const name = (): string => groups.names[i];
      if (constraints.lower[k] !== constraints.upper[k]) {
        this.#refuse(`it has nothing to minimise, and ${name()} is an inequality`);
      }
      const group = this.#withCopiedElements(groupAt(groups, i));
      const target = constraints.lower[k] * group.scale;
      if (target === 0 || group.type === TRIVIAL) {
        this.#groups.add({ ...group, constant: group.constant + target }, name);
      } else {
        const type = shiftedTypes.get(group.type) ?? this.#addShiftedType(group.type);
        shiftedTypes.set(group.type, type);
        this.#groups.add({ ...group, type, parameters: [...group.parameters, target] }, name);
      }
    });
  }

  addObjective(): void {
    const { objective, groups } = this.#model;
    if (objective.quadratic.values.length) this.#refuse('its objective has a QUADRATIC part');
    if (!objective.groups.length) this.#refuse('it has neither an objective nor equations');
    for (const i of objective.groups) {
      const group = groupAt(groups, i);
      if (group.type === TRIVIAL) this.#addSquaredElements(group, () => groups.names[i]);
      else this.#addSquaredGroup(group, () => groups.names[i]);
    }
    // The objective may be a multiple of a sum of squares that is shared, and so is an intermediate.
    for (let k = this.#multiples.length - 1; k >= 0; k--) {
      const i = (this.#model.intermediates as Intermediates).groups[k];
      const scale = 1 / this.#multiples[k];
      if (this.#multiples[k]) this.#addSquaredElements({ ...groupAt(groups, i), scale }, () => groups.names[i]);
    }
  }

  build(): Model {
    const { intermediates, groups, origin } = this.#model;
    const residuals = Int32Array.from({ length: this.#groups.count }, (_, i) => i);
    const copy = (i: number): number =>
      this.#groups.add(this.#withCopiedElements(groupAt(groups, i)), () => groups.names[i]);
    const copied = intermediates && { ...intermediates, groups: intermediates.groups.map(copy) };
    return {
      ...asEquations(this.#model, residuals),
      elementTypes: this.#elementTypes,
      elements: this.#elements.build(),
      groupTypes: this.#groupTypes,
      groups: this.#groups.build(),
      intermediates: copied,
      origin: { ...origin, classification: '' },
    };
  }

  #addSquaredGroup(group: Group, name: () => string): void {
    const decomposition = this.#decompose(this.#groupTypes, group.type);
    for (const { type, factor, suffix } of this.#roots(decomposition, group.parameters, 1 / group.scale, name)) {
      const isIdentity = this.#groupTypes[type].value.kind === 'variable';
      const outer = isIdentity ? { type: TRIVIAL, parameters: [] } : { type };
      this.#groups.add({ ...this.#withCopiedElements(group), ...outer, scale: 1 / factor }, () => name() + suffix);
    }
  }

  #addSquaredElements(group: Group, groupName: () => string): void {
    const n = this.#model.variables.count;
    for (const { index, weight } of group.linear) {
      if (index >= n) this.#multiples[index - n] += weight / group.scale;
      else if (weight !== 0) this.#refuse(`${groupName()} has a linear term`);
    }
    this.offset -= group.constant / group.scale;
    group.elements.forEach(({ index, weight }, position) => {
      const name = (): string => (group.elements.length > 1 ? `${groupName()}.${position}` : groupName());
      const element = elementAt(this.#model.elements, index);
      const { value } = this.#elementTypes[element.type];
      if (element.variables.length === 1 && element.variables[0] >= n && degreeOf(value) === 1) {
        const [atZero, atOne] = [0, 1].map((z) => evaluator([value], FLOAT64)([z], element.parameters)[0]);
        this.offset += (weight * atZero) / group.scale;
        this.#multiples[element.variables[0] - n] += (weight * (atOne - atZero)) / group.scale;
        return;
      }
      const decomposition = this.#decompose(this.#elementTypes, element.type);
      const roots = this.#roots(decomposition, element.parameters, weight / group.scale, groupName);
      for (const { type, factor, suffix } of roots) {
        const rootName = (): string => name() + suffix;
        const elements = [{ index: this.#elements.add({ ...element, type }, rootName), weight: factor }];
        this.#groups.add({ type: TRIVIAL, parameters: [], linear: [], elements, constant: 0, scale: 1 }, rootName);
      }
    });
  }

  /** The residuals factor·root that make up `multiple` times one instance of a type. Constants go to the offset. */
  #roots(
    decomposition: Decomposition | undefined,
    parameters: readonly number[],
    multiple: number,
    groupName: () => string,
  ): { type: number; factor: number; suffix: string }[] {
    if (!decomposition) this.#refuse(`${groupName()} is not a sum of squares`);
    const { roots, weights } = decomposition;
    return weights([], parameters).flatMap((typeWeight, k) => {
      const [type, weight] = [roots[k], multiple * typeWeight];
      if (type === undefined) this.offset += weight;
      if (type === undefined || weight === 0) return [];
      if (!(weight > 0)) this.#refuse(`a square in ${groupName()} has the weight ${weight}`);
      return [{ type, factor: Math.sqrt(weight), suffix: roots.length > 1 ? `.${k}` : '' }];
    });
  }

  /** On first use of a type, appends its roots to `types`. */
  #decompose<Type extends FunctionType>(types: Type[], index: number): Decomposition | undefined {
    const type = types[index];
    if (!this.#decompositions.has(type)) {
      const squares = squaresOf(this.#graph, type.value);
      const roots = squares?.map(
        ({ root }, k) =>
          root && types.push({ ...type, name: `${type.name}_ROOT${k}`, value: root, cards: undefined }) - 1,
      );
      const weights = squares?.map((square) => square.weight);
      this.#decompositions.set(type, roots && weights && { roots, weights: evaluator(weights, FLOAT64) });
    }
    return this.#decompositions.get(type);
  }

  /** F(a) − target, with the target as a last parameter. */
  #addShiftedType(index: number): number {
    const type = this.#groupTypes[index];
    const value = this.#graph.sub(type.value, this.#graph.parameter(type.parameters.length));
    const shifted = { ...type, name: `${type.name}_SHIFTED`, parameters: [...type.parameters, 'TARGET'], value };
    return this.#groupTypes.push(shifted) - 1;
  }

  #withCopiedElements(group: Group): Group {
    const { elements } = this.#model;
    const copy = ({ index, weight }: Weighted): Weighted => {
      const copied =
        this.#copiedElements.get(index) ?? this.#elements.add(elementAt(elements, index), () => elements.names[index]);
      this.#copiedElements.set(index, copied);
      return { index: copied, weight };
    };
    return { ...group, elements: group.elements.map(copy) };
  }

  #refuse(reason: string): never {
    throw new UnsupportedProblemError(this.#model, `not a least-squares problem, since ${reason}`);
  }
}
