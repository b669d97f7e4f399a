import type { Node } from '../../graph/node.js';
import { CutegradError } from '../../model/errors.js';
import { withEquations, withFreeVariables } from '../../model/lift.js';
import { listAt, weightedAt } from '../../model/lists.js';
import { TRIVIAL, type ElementType, type Model, type Variables } from '../../model/model.js';
import { factorOut } from './factor.js';
import { Formulas, hessianCost } from './formulas.js';
import { Inputs } from './intermediates.js';
import { FlatWriter, emptySum, type FlatSum } from './writer.js';

/** The operations that one element may have, and that the second derivatives of all the new types may. */
const MAX_ELEMENT_SIZE = 10_000;
const MAX_HESSIAN_COST = 500_000;
/** What is shared is written out for each use. This is how many entries that may add, beyond a multiple of the model's. */
const MAX_GROWTH = 2_000_000;
/** How many times over a factor is multiplied into a sum. */
const MAX_FACTORS = 3;

/** A sum over inputs and elements of the nested model. */
interface NestedSum {
  readonly inputs: Map<number, number>;
  readonly elements: Map<number, number>;
  constant: number;
}

/**
 * The same problem with only the two levels that SIF has. Intermediates are written out where they are used. With
 * `liftsLarge`, each large one becomes a variable instead, after the others, with an equation that defines it.
 */
export function flatten(model: Model, liftsLarge = false): Model {
  return model.intermediates ? new Flattening(new Inputs(model, model.intermediates), liftsLarge).run() : model;
}

class Flattening {
  private readonly model: Model;
  /** The intermediates that become variables, each with its index as one. */
  private readonly lifted = new Map<number, number>();
  private readonly formulas: Formulas;
  private readonly writer = new FlatWriter();
  private readonly writtenElements = new Map<number, number>();
  private readonly newTypes = new Set<ElementType>();
  private hessianBudget = MAX_HESSIAN_COST;
  private entryBudget: number;

  constructor(
    private readonly inputs: Inputs,
    private readonly liftsLarge: boolean,
  ) {
    const { groups, elements } = (this.model = inputs.model);
    for (const z of liftsLarge ? inputs.neededLarge() : []) this.lifted.set(z, inputs.n + this.lifted.size);
    this.formulas = new Formulas(inputs, (input) => this.isKept(input));
    this.entryBudget = MAX_GROWTH + 20 * (groups.linear.items.length + elements.variables.items.length);
  }

  run(): Model {
    const { model, inputs, writer } = this;
    const objective = [...model.objective.groups].flatMap((group) => this.addObjective(group));
    const constraints = Array.from(model.constraints.groups, (group) => this.addConstraint(group));
    const equations = Array.from(this.lifted, ([z, variable]) => {
      const sum = this.flat(this.sumOf(inputs.groupOf(z)));
      sum.linear.set(variable, -1);
      return writer.addGroup(model.groups.names[inputs.groupOf(z)], sum, 1);
    });
    return {
      name: model.name,
      origin: model.origin,
      ...writer.finish(),
      variables: this.variables(),
      objective: { ...model.objective, groups: Int32Array.from(objective) },
      constraints: withEquations(model.constraints, Int32Array.from([...constraints, ...equations])),
    };
  }

  private isKept(input: number): boolean {
    return input < this.inputs.n || this.lifted.has(input);
  }

  /** Each element that is a function of one long sum becomes a group of its own. */
  private addObjective(group: number): number[] {
    const { type, names, scale } = this.model.groups;
    const sum = this.sumOf(group);
    const added: number[] = [];
    for (const [element, weight] of type[group] === TRIVIAL ? sum.elements : []) {
      const name = `${names[group]}_${added.length + 1}`;
      const own = this.addAsGroup(name, element, scale[group], (formula) => this.formulas.times(weight, formula));
      if (own === undefined) continue;
      added.push(own);
      sum.elements.delete(element);
    }
    return [...added, this.addGroup(group, sum)];
  }

  private addConstraint(group: number): number {
    const { type, names, scale } = this.model.groups;
    const sum = this.sumOf(group);
    if (type[group] !== TRIVIAL || sum.inputs.size > 0 || sum.elements.size !== 1) return this.addGroup(group, sum);
    const [[element, weight]] = sum.elements;
    const { formulas } = this;
    const whole = (formula: Node): Node =>
      formulas.graph.sub(formulas.times(weight, formula), formulas.datum(sum.constant));
    return this.addAsGroup(names[group], element, scale[group], whole) ?? this.addGroup(group, sum);
  }

  private addGroup(group: number, sum: NestedSum): number {
    const { groups, groupTypes } = this.model;
    const [type, parameters] = [groupTypes[groups.type[group]], listAt(groups.parameters, group)];
    return this.writer.addGroup(groups.names[group], this.flat(sum), groups.scale[group], type, parameters);
  }

  /** Undefined unless the element's only input, apart from constants, is one intermediate that is not a variable. */
  private addAsGroup(name: string, element: number, scale: number, wrap: (formula: Node) => Node): number | undefined {
    const { formulas, inputs } = this;
    const [z, ...others] = this.varyingInputs(element);
    if (z === undefined || others.length > 0 || this.isKept(z)) return undefined;
    const formula = formulas.element(element, (input) => (input === z ? formulas.leaf(z) : formulas.input(input)));
    const { type, parameters } = formulas.instance(wrap(formula));
    if (type.variables.length !== 1) return undefined;
    return this.writer.addGroup(name, this.flat(this.sumOf(inputs.groupOf(z))), scale, type, parameters);
  }

  private varyingInputs(element: number): number[] {
    return [...new Set(listAt(this.model.elements.variables, element))].filter(
      (input) => !this.inputs.isConstant[input],
    );
  }

  /** A group's argument, with the intermediates that it adds up replaced by their own terms. */
  private sumOf(group: number): NestedSum {
    const { groups } = this.model;
    const { inputs } = this;
    const reached = new Set<number>();
    const reach = (from: number): void => {
      for (const input of listAt(groups.linear, from))
        if (!this.isKept(input) && !inputs.isConstant[input]) reached.add(input);
    };
    reach(group);
    for (const z of reached) reach(inputs.groupOf(z));

    const sum: NestedSum = { inputs: new Map(), elements: new Map(), constant: 0 };
    const add = (from: number, factor: number): void => {
      this.spend(listAt(groups.linear, from).length + listAt(groups.elements, from).length);
      sum.constant += factor * groups.constant[from];
      for (const { index: element, weight } of weightedAt(groups.elements, from))
        addTo(sum.elements, element, factor * weight);
      for (const { index: input, weight } of weightedAt(groups.linear, from)) {
        if (inputs.isConstant[input]) sum.constant -= factor * weight * inputs.values[input];
        else addTo(sum.inputs, input, factor * weight);
      }
    };
    add(group, 1);
    // From the last to the first, so that each has its whole weight when its turn comes.
    for (const z of [...reached].sort((a, b) => b - a)) {
      add(inputs.groupOf(z), sum.inputs.get(z) as number);
      sum.inputs.delete(z);
    }
    return sum;
  }

  private flat({ inputs, elements, constant }: NestedSum): FlatSum {
    const sum = { ...emptySum(), constant };
    for (const [input, weight] of inputs) sum.linear.set(this.lifted.get(input) ?? input, weight);
    for (const [element, weight] of elements) this.addElement(sum, element, weight, []);
    return sum;
  }

  /** Adds an element, times some factors, to a sum. */
  private addElement(sum: FlatSum, element: number, weight: number, factors: readonly Node[]): void {
    const { formulas, inputs, model } = this;
    const known = factors.length ? undefined : this.writtenElements.get(element);
    if (known !== undefined) return void sum.elements.push([known, weight]);
    const varying = this.varyingInputs(element);
    if (!varying.length) return this.addFormula(sum, undefined, weight * inputs.elementValue(element), factors);
    if (this.distributes(sum, element, weight, factors)) return;

    const given = listAt(model.elements.variables, element);
    if (factors.length || !given.every((input) => this.isKept(input))) {
      if (!formulas.writeOut(varying, MAX_ELEMENT_SIZE)) refuse();
      const count = sum.elements.length;
      this.addFormula(sum, formulas.element(element), weight, factors);
      if (!factors.length && sum.elements.length > count) this.writtenElements.set(element, sum.elements[count][0]);
      return;
    }
    const type = model.elementTypes[model.elements.type[element]];
    const copy = this.writer.addElement(type, this.asVariables(given), listAt(model.elements.parameters, element));
    this.writtenElements.set(element, copy);
    sum.elements.push([copy, weight]);
  }

  /** If an element is a factor times one long sum, multiplies the factor into the sum's terms. */
  private distributes(sum: FlatSum, element: number, weight: number, factors: readonly Node[]): boolean {
    const { formulas, inputs } = this;
    const varying = this.varyingInputs(element);
    const [z, ...others] = varying.filter((input) => inputs.isLarge[input] && !this.isKept(input));
    if (z === undefined || others.length > 0 || factors.length >= MAX_FACTORS) return false;
    if (
      !formulas.writeOut(
        varying.filter((input) => input !== z),
        MAX_ELEMENT_SIZE,
      )
    )
      return false;
    const formula = formulas.element(element, (input) => (input === z ? formulas.leaf(z) : formulas.input(input)));
    const parts = factorOut(formulas.graph, formula, formulas.leaf(z));
    if (!parts) return false;

    const all = [...factors, parts.factor];
    const terms = this.sumOf(inputs.groupOf(z));
    for (const [inner, share] of terms.elements) this.addElement(sum, inner, weight * share, all);
    for (const [input, share] of terms.inputs) this.addFormula(sum, formulas.leaf(input, true), weight * share, all);
    this.addFormula(sum, undefined, -weight * terms.constant, all);
    if (parts.rest) this.addFormula(sum, parts.rest, weight, factors);
    return true;
  }

  /** Adds the weight times the factors, and times the formula if there is one. */
  private addFormula(sum: FlatSum, formula: Node | undefined, weight: number, factors: readonly Node[]): void {
    const { formulas } = this;
    const parts = formula ? [...factors, formula] : factors;
    if (weight === 0) return;
    if (!parts.length) return void (sum.constant -= weight);
    const product = parts.reduce((a, b) => formulas.graph.mul(a, b));
    const instance = formulas.instance(product);
    const { type, inputs, parameters } = instance;
    if (!inputs.length) return void (sum.constant -= weight * formulas.constantOf(instance));
    this.spend(inputs.length + parameters.length);
    if (!this.newTypes.has(type) && !this.liftsLarge && (this.hessianBudget -= hessianCost(type)) < 0) refuse();
    this.newTypes.add(type);
    sum.elements.push([this.writer.addElement(type, this.asVariables(inputs), parameters), weight]);
  }

  private asVariables(inputs: ArrayLike<number>): number[] {
    return Array.from(inputs, (input) => this.lifted.get(input) ?? input);
  }

  private spend(entries: number): void {
    if (!this.liftsLarge && (this.entryBudget -= entries) < 0) refuse();
  }

  /** A lifted intermediate starts at its value, so that its equation holds at the start. */
  private variables(): Variables {
    const { variables, groups } = this.model;
    const lifted = [...this.lifted.keys()];
    const { values } = this.inputs;
    const start = Float64Array.from(lifted, (z) => (Number.isFinite(values[z]) ? values[z] : 0));
    return withFreeVariables(variables, start, () => lifted.map((z) => groups.names[this.inputs.groupOf(z)]));
  }
}

function addTo(weights: Map<number, number>, key: number, weight: number): void {
  weights.set(key, (weights.get(key) ?? 0) + weight);
}

function refuse(): never {
  throw new CutegradError(
    'its formulas are nested, which SIF cannot say, and they are too large to write out in place. ' +
      'Add --lift-intermediates (in code, liftIntermediates: true) to make the large ones variables with defining equations',
  );
}
