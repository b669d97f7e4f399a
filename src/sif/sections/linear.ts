import type { Card, DataSection, Field } from '../../../grammar/sif/tree.js';
import { VARIABLE_KINDS } from '../../model/model.js';
import type { Column } from '../setup/column.js';
import { OBJECTIVE } from '../setup/draft.js';
import { MISSING } from '../setup/name-table.js';
import { NOTHING, given, inTurn, keywordIn } from '../setup/setup.js';
import type { CardCompiler, Lookup, Pair, Setup, CompiledCard } from '../setup/setup.js';

/** By a code's last letter. */
export const GROUP_KINDS: Readonly<Record<string, number>> = { L: 0, E: 1, G: 2, N: OBJECTIVE };

const INTEGER = VARIABLE_KINDS.indexOf('integer');
const KIND_KEYWORDS = new Map([
  ['INTEGER', INTEGER],
  ['ZERO-ONE', VARIABLE_KINDS.indexOf('binary')],
]);

/** What a card does with the group or variable in its field 2. */
type Action = (subject: number) => void;

function withSubject(subject: Lookup, actions: readonly Action[]): CompiledCard {
  const act = inTurn(actions);
  return () => {
    const index = subject();
    if (index !== MISSING) act(index);
  };
}

function scaling(setup: Setup, scales: Column<Float64Array>, { name, value }: Pair): Action {
  return (index) => {
    const scale = value();
    if (scale === 0) setup.report.error('division-by-zero', 'a scale divides, so it cannot be 0', name);
    scales.set(index, scale);
  };
}

export function groupsSection(setup: Setup): CardCompiler {
  const { groups } = setup;

  function declare(card: Card): Lookup {
    const kind = GROUP_KINDS[card.code.slice(-1)];
    return setup.declare('groups', card, given(card.field2), (group) => groups.kind.set(group, kind));
  }

  function coefficient(card: Card, { name, value }: Pair): Action {
    const variable = setup.find('variables', card, name);
    return (group) => setup.addEntry(setup.linear, group, variable(), value(), name);
  }

  function combination(card: Card, { name, value }: Pair): Action {
    const source = setup.find('groups', card, name);
    return (group) => {
      const earlier = source();
      if (earlier < group) return setup.addEntry(setup.combinations, group, earlier, value(), name);
      setup.report.error('duplicate-name', 'a D card makes a new group out of earlier ones', given(card.field2));
    };
  }

  return (card) => {
    if (keywordIn(card.field3) === 'MARKER') return NOTHING;
    const term = card.code.startsWith('D') ? combination : coefficient;
    const actions = setup
      .finitePairs(card)
      .map((pair) => (keywordIn(pair.name) === 'SCALE' ? scaling(setup, groups.scale, pair) : term(card, pair)));
    return withSubject(declare(card), actions);
  };
}

export function variablesSection(setup: Setup): CardCompiler {
  const { variables } = setup;
  let isInIntegerRun = false;

  function marker(word: Field): CompiledCard {
    const keyword = keywordIn(word);
    if (setup.options.fortranCompatible) return NOTHING;
    if (keyword === 'INTORG' || keyword === 'INTEND') return () => void (isInIntegerRun = keyword === 'INTORG');
    setup.warn('ignored-text', `the markers are 'INTORG' and 'INTEND', so ${word.text} is ignored`, word);
    return NOTHING;
  }

  function action(card: Card, pair: Pair): Action {
    if (keywordIn(pair.name) === 'SCALE') return scaling(setup, variables.scale, pair);
    const { name, value } = pair;
    const group = setup.find('groups', card, name);
    return (variable) => setup.addEntry(setup.linear, group(), variable, value(), name);
  }

  function markIfInRun(variable: number): void {
    if (isInIntegerRun) variables.kind.set(variable, INTEGER);
  }

  return (card) => {
    const keyword = keywordIn(card.field3) ?? '';
    if (keyword === 'MARKER') return card.field5 ? marker(card.field5) : NOTHING;
    const variable = setup.declare('variables', card, given(card.field2), markIfInRun);
    // The collection's files leave the quotes out. A group of that name would come with a coefficient.
    const kind = KIND_KEYWORDS.get(keyword || (card.field4 || card.field5 ? '' : (card.field3?.text ?? '')));
    if (kind !== undefined) return withSubject(variable, [(index) => variables.kind.set(index, kind)]);
    const actions = setup.finitePairs(card).map((pair) => action(card, pair));
    return withSubject(variable, actions);
  };
}

export function quadraticSection(setup: Setup, section: DataSection): CardCompiler {
  const { groups, variables, report } = setup;
  const row = section.keyword === 'QSECTION' ? groups.names.findText(section.argument) : MISSING;
  if (row !== MISSING && groups.kind.get(row) !== OBJECTIVE) {
    report.error(
      'unsupported',
      `QSECTION can give the objective a quadratic term, but not ${section.argument}`,
      section,
    );
  }
  const listed = new Set<number>();

  /** In QPS a QMATRIX lists both triangles, but SIF adds them up. */
  function warnOfMirror(i: number, j: number, at: Field): void {
    if (!listed.has(j * variables.names.count + i)) listed.add(i * variables.names.count + j);
    else setup.warn('mps-convention', 'in SIF this entry adds to its mirror image, which in QPS it would repeat', at);
  }

  return (card) => {
    const first = setup.find('variables', card, given(card.field2));
    const mayHaveMirror = section.keyword === 'QMATRIX' && card.code === '';
    return inTurn(
      setup.finitePairs(card).map(({ name, value }) => {
        const second = setup.find('variables', card, name);
        return () => {
          const i = first();
          const j = second();
          if (mayHaveMirror && i !== j) warnOfMirror(i, j, name);
          setup.addEntry(setup.quadratic, Math.max(i, j), Math.min(i, j), value(), name);
        };
      }),
    );
  };
}
