import type { Card } from '../../../grammar/sif/tree.js';
import { CONSTRAINT_KINDS } from '../../model/model.js';
import { DEFAULT, type Defaulted } from '../setup/column.js';
import { MISSING } from '../setup/name-table.js';
import { NOTHING, inTurn, keywordIn } from '../setup/setup.js';
import type { CardCompiler, Entity, Pair, Setup, CompiledCard } from '../setup/setup.js';

/** Sets the value of one variable or group, or the default. */
function assignment(setup: Setup, entity: Entity, values: Defaulted, card: Card, { name, value }: Pair): CompiledCard {
  const target = keywordIn(name) === 'DEFAULT' ? () => DEFAULT : setup.find(entity, card, name);
  return () => {
    const index = target();
    if (index !== MISSING) values.set(index, value());
  };
}

export function constantsSection(setup: Setup): CardCompiler {
  const { constant } = setup.groups;
  return (card) => {
    if (!setup.sets.includes('constants', card)) return NOTHING;
    return inTurn(setup.finitePairs(card).map((pair) => assignment(setup, 'groups', constant, card, pair)));
  };
}

export function rangesSection(setup: Setup): CardCompiler {
  const { range, kind } = setup.groups;
  return (card) => {
    if (!setup.sets.includes('ranges', card)) return NOTHING;
    const steps = setup.pairs(card).map((pair): CompiledCard => {
      const assign = assignment(setup, 'groups', range, card, pair);
      const name = setup.name(card, pair.name);
      return () => {
        const group = name.findIn(setup.groups.names);
        if (group === MISSING || CONSTRAINT_KINDS[kind.get(group)] !== '==') return assign();
        if (pair.value() === 0) return;
        setup.warn('mps-convention', `${name} is an equation, whose range SIF ignores and MPS would not`, pair.name);
      };
    });
    return inTurn(steps);
  };
}

export function startSection(setup: Setup): CardCompiler {
  const { variables, groups } = setup;

  function compile(card: Card, pair: Pair): CompiledCard {
    const setVariable = assignment(setup, 'variables', variables.start, card, pair);
    if (card.code.endsWith('V')) return setVariable;
    const setMultiplier = assignment(setup, 'groups', groups.multiplier, card, pair);
    if (card.code.endsWith('M')) return setMultiplier;
    if (keywordIn(pair.name) === 'DEFAULT') return inTurn([setVariable, setMultiplier]);

    // Without a V or an M, a name is a variable's if it can be.
    const name = setup.name(card, pair.name);
    return () => {
      const variable = name.findIn(variables.names);
      if (variable !== MISSING) variables.start.set(variable, pair.value());
      else if (name.findIn(groups.names) !== MISSING) setMultiplier();
      else setVariable();
    };
  }

  return (card) => {
    if (!setup.sets.includes('start', card)) return NOTHING;
    return inTurn(setup.finitePairs(card).map((pair) => compile(card, pair)));
  };
}

export function objectiveBoundSection(setup: Setup): CardCompiler {
  return (card) => {
    if (!setup.sets.includes('objectiveBounds', card)) return NOTHING;
    const side = card.code.includes('L') ? 'lower' : 'upper';
    const value = setup.value(card);
    return () => void (setup.objectiveBounds[side] = value());
  };
}
