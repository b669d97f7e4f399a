import type { Card } from '../../../grammar/sif/tree.js';
import { MISSING } from '../setup/name-table.js';
import { given, inTurn, keywordIn, type CardCompiler, type Setup, type CompiledCard } from '../setup/setup.js';
import { InstanceCards } from './instances.js';

export function elementUsesSection(setup: Setup): CardCompiler {
  const { instances, variables, variableStart } = setup.elements;
  const cards = new InstanceCards(setup, 'elements');

  function create(element: number, type: number, card: Card): void {
    if (type === MISSING) return;
    instances.setType(element, type, card.line);
    variableStart.set(element, variables.length);
    const length = variables.length + instances.declared[type].variables.length;
    if (Math.max(length, instances.parameters.length) > setup.limits.nonzeros) {
      setup.exceed('nonzeros', 'arguments of elements', card);
    }
    variables.extend(length);
  }

  function createByDefault(element: number, card: Card): void {
    if (instances.defaultType === MISSING) cards.reportNoType(card);
    create(element, instances.defaultType, card);
  }

  function typeCard(card: Card): CompiledCard {
    const type = cards.typeOn(card);
    const element = setup.declare('elements', card, given(card.field2), (index) => create(index, type, card));
    return () => {
      const count = setup.elements.names.count;
      const index = element();
      if (index === MISSING || index === count) return;
      const message = `${cards.describe(card)} is already defined, on line ${instances.line.get(index)}`;
      if (instances.type.get(index) !== MISSING) setup.report.error('duplicate-name', message, given(card.field2));
    };
  }

  function variableCard(card: Card): (element: number) => void {
    const formal = given(card.field3);
    const placeIn = cards.formal(card, formal, 'variables');
    const field = given(card.field5);
    const name = setup.name(card, field);
    const variable = setup.declare('variables', card, field, (index) => {
      // As in the Fortran decoder, such a variable has the default bounds but not the default start.
      setup.variables.start.set(index, 0);
      const message = `the variable ${name} is not under VARIABLES, so this card adds it`;
      if (!setup.hasLostCards) setup.warn('new-variable', message, field);
    });
    return (element) => {
      const place = placeIn(element);
      if (place === MISSING) return;
      const slot = variableStart.get(element) + place;
      if (variables.get(slot) !== MISSING) cards.reportRepeat(card, formal);
      variables.set(slot, variable());
    };
  }

  return (card) => {
    if (card.code.endsWith('T')) return keywordIn(card.field2) === 'DEFAULT' ? cards.defaultCard(card) : typeCard(card);
    const element = setup.declare('elements', card, given(card.field2), (index) => createByDefault(index, card));
    const assign = card.code.endsWith('V') ? variableCard(card) : cards.parameterCard(card);
    return () => {
      const index = element();
      if (index !== MISSING) assign(index);
    };
  };
}

export function groupUsesSection(setup: Setup): CardCompiler {
  const { instances } = setup.groups;
  const cards = new InstanceCards(setup, 'groups');

  function typeCard(card: Card): (group: number) => void {
    const type = cards.typeOn(card);
    return (group) => {
      const earlier = instances.type.get(group);
      if (type === MISSING || type === earlier) return;
      if (earlier === MISSING) return instances.setType(group, type, card.line);
      const message = `${cards.describe(card)} already has another type, from line ${instances.line.get(group)}`;
      setup.report.error('duplicate-name', message, given(card.field2));
    };
  }

  function defaultCard(card: Card): CompiledCard {
    const isUntyped = (group: number): boolean => instances.type.get(group) === MISSING;
    if (instances.defaultType === MISSING && setup.uses.toTriplets().rows.some(isUntyped)) {
      const message = 'this default also applies to the groups on earlier E cards, which Fortran would leave trivial';
      setup.warn('late-default', message, card);
    }
    return cards.defaultCard(card);
  }

  function elementCard(card: Card): (group: number) => void {
    return inTurn(
      setup.finitePairs(card, 1).map(({ name, value }) => {
        const element = setup.find('elements', card, name);
        return (group: number) => setup.addEntry(setup.uses, group, element(), value(), name);
      }),
    );
  }

  function parameterCard(card: Card): (group: number) => void {
    const assign = cards.parameterCard(card);
    return (group) => {
      if (instances.type.get(group) === MISSING) instances.setType(group, instances.defaultType, card.line);
      if (instances.type.get(group) === MISSING) cards.reportNoType(card);
      else assign(group);
    };
  }

  return (card) => {
    const isTypeCard = card.code === '' || card.code.endsWith('T');
    if (isTypeCard && keywordIn(card.field2) === 'DEFAULT') return defaultCard(card);
    const group = setup.find('groups', card, given(card.field2));
    const compile = isTypeCard ? typeCard : card.code.endsWith('E') ? elementCard : parameterCard;
    const apply = compile(card);
    return () => {
      const index = group();
      if (index !== MISSING) apply(index);
    };
  };
}
