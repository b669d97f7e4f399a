import type { Card, Field } from '../../../grammar/sif/tree.js';
import { MISSING } from '../setup/name-table.js';
import { Name } from '../setup/name.js';
import { given, inTurn, type Setup, type CompiledCard } from '../setup/setup.js';
import { formalName } from './types.js';

/** What ELEMENT USES and GROUP USES have in common: giving each instance a type, and values for its formal names. */
export class InstanceCards {
  private readonly noun: string;

  constructor(
    private readonly setup: Setup,
    private readonly entity: 'elements' | 'groups',
  ) {
    this.noun = entity.slice(0, -1);
  }

  /** What field 2 names at present, for a message: "the element E3". */
  describe(card: Card): string {
    return `the ${this.noun} ${this.setup.name(card, given(card.field2))}`;
  }

  /** The type that a T card names, or MISSING after an error. */
  typeOn(card: Card): number {
    const field = given(card.field3);
    const name = field.text.trim();
    const { instances } = this.setup[this.entity];
    const type = instances.typeByName.get(name);
    if (type !== undefined) return type;
    const message = `${name} is not declared under ${this.noun.toUpperCase()} TYPE`;
    this.setup.undefinedName(message, new Name(field, name), instances.typeByName.keys());
    instances.hasMisnamed = true;
    return MISSING;
  }

  defaultCard(card: Card): CompiledCard {
    const { instances } = this.setup[this.entity];
    const type = this.typeOn(card);
    return () => {
      if (instances.defaultType === MISSING || instances.defaultType === type) instances.defaultType = type;
      else this.setup.report.error('duplicate-name', `the default ${this.noun} type is already set`, card);
    };
  }

  /** Gives the place of a formal name among an instance's variables or parameters, or MISSING after an error. */
  formal(card: Card, field: Field, list: 'variables' | 'parameters'): (instance: number) => number {
    const { setup } = this;
    const { instances } = setup[this.entity];
    const name = setup.name(card, { ...field, text: formalName(field.text) });
    const { hasIndices } = name;
    if (hasIndices) setup.warn('indexed-formal', `SIF allows no indices in the name of a type's ${list}`, field);
    let knownType = MISSING;
    let place = MISSING;

    return (instance) => {
      const type = instances.type.get(instance);
      if (type === MISSING) return MISSING;
      if (type === knownType && !hasIndices) return place;
      const { name: typeName, [list]: names } = instances.declared[type];
      knownType = type;
      place = names.indexOf(String(name));
      if (place !== MISSING) return place;
      const known = names.length > 0 ? `its ${list} are ${names.join(', ')}` : `it has no ${list}`;
      const message = `the type ${typeName} has no ${name}: ${known}`;
      if (hasIndices && name.isSpelled) {
        setup.warn('ignored-text', `${message}; the card is ignored`, field);
      } else {
        setup.undefinedName(message, name, names);
        instances.hasMisnamed = true;
      }
      return MISSING;
    };
  }

  /** Compiles a P card, to a function of the instance in its field 2. */
  parameterCard(card: Card): (instance: number) => void {
    const { parameters, parameterStart } = this.setup[this.entity].instances;
    const assignments = this.setup.pairs(card).map(({ name, value }) => {
      const placeIn = this.formal(card, name, 'parameters');
      return (instance: number): void => {
        const place = placeIn(instance);
        if (place === MISSING) return;
        const slot = parameterStart.get(instance) + place;
        if (!Number.isNaN(parameters.get(slot))) this.reportRepeat(card, name);
        const number = value();
        // After an error any number will do, and saves a second one about a parameter without a value.
        parameters.set(slot, Number.isNaN(number) ? 0 : number);
      };
    });
    return inTurn(assignments);
  }

  reportNoType(card: Card): void {
    const { setup } = this;
    if (setup.hasLostCards || setup[this.entity].instances.hasMisnamed) return;
    const message = `${this.describe(card)} has no type: a T card must come first, for it or for 'DEFAULT'`;
    setup.report.error('missing-type', message, given(card.field2));
  }

  reportRepeat(card: Card, formal: Field): void {
    this.setup.report.error('duplicate-name', `${this.describe(card)} already has its ${formal.text.trim()}`, formal);
  }
}
