import { LAYOUTS, readCard } from '../../../grammar/sif/mps/cards.js';
import type { Field } from '../../../grammar/sif/tree.js';
import { markerCard } from '../../../grammar/sif/words.js';
import { VARIABLE_KINDS } from '../../model/model.js';
import { GROUP_KINDS } from '../sections/linear.js';
import { Column } from '../setup/column.js';
import { OBJECTIVE } from '../setup/draft.js';
import { MISSING } from '../setup/name-table.js';
import { given, keywordIn } from '../setup/setup.js';
import { entriesOf, type LineReader, type MpsNames } from './names.js';

/** Gurobi follows the name of each of several objectives with its priority, weight and two tolerances. */
const OBJECTIVE_WEIGHTS = /(?<=^\s+N\s+\S+)(?:\s+[-+.\d]\S*){4}$/i;

/** The objective is the N row of the given name, or else the first. */
export function rowReader(names: MpsNames, objectiveName: () => string | undefined): LineReader {
  const { setup } = names;
  let hasObjective = false;
  return (line) => {
    const text = line.text.replace(OBJECTIVE_WEIGHTS, '');
    if (text !== line.text && hasObjective) {
      setup.report.error('unsupported', 'several weighted objectives are not supported', line);
    }
    const card = readCard({ ...line, text }, LAYOUTS.row, () => true, setup.report);
    if (!card || !Object.hasOwn(GROUP_KINDS, card.code)) {
      if (card) setup.report.error('unknown-code', `${card.code} is not a kind of row: N, L, E or G`, card);
      setup.hasLostCards = true;
      return;
    }
    const name = given(card.field2);
    const kind = GROUP_KINDS[card.code];
    if (names.hasRow(name)) return setup.report.error('duplicate-name', `there is already a row ${name.text}`, name);
    if (kind === OBJECTIVE) {
      if (hasObjective || name.text !== (objectiveName() ?? name.text)) return void names.freeRows.add(name.text);
      hasObjective = true;
    }
    setup.groups.kind.set(names.add('groups', name.text, name), kind);
  };
}

export function columnReader(names: MpsNames): LineReader {
  const { setup } = names;
  const { variables, report } = setup;
  const latestColumnOfRow = Column.ofIndices(MISSING);
  const repeats = new Map<string, number>();
  let current = { name: '', column: MISSING };
  let isInIntegerRun = false;

  function readMarker(word: Field): void {
    const keyword = keywordIn(word) ?? word.text.toUpperCase();
    if (keyword === 'INTORG' || keyword === 'INTEND') isInIntegerRun = keyword === 'INTORG';
    else if (keyword === 'SOSORG') report.error('unsupported', 'special ordered sets are not supported', word);
    else if (keyword !== 'SOSEND') report.error('syntax', "a marker is 'INTORG' or 'INTEND'", word);
  }

  /** To solvers, a name that comes back after other columns starts a new variable. */
  function unusedName(name: Field): string {
    let unused = name;
    while (names.hasColumn(unused)) {
      const count = (repeats.get(name.text) ?? 1) + 1;
      repeats.set(name.text, count);
      unused = { ...name, text: `${name.text}~${count}` };
    }
    if (unused !== name) {
      const message = `the cards of ${name.text} are not together, so this starts another variable, ${unused.text}`;
      setup.warn('duplicate-name', message, name);
    }
    return unused.text;
  }

  return (line) => {
    const marker = line.text.includes("'") && markerCard(line.text, line.line);
    if (marker) return readMarker(given(marker.field5));
    const card = readCard(line, LAYOUTS.column, names.hasRowsOf, report);
    if (!card) return void (setup.hasLostCards = true);
    const name = given(card.field2);
    if (name.text !== current.name) {
      current = { name: name.text, column: names.add('variables', unusedName(name), name) };
      if (isInIntegerRun) variables.kind.set(current.column, VARIABLE_KINDS.indexOf('integer'));
    }
    for (const { name: rowName, value } of entriesOf(card)) {
      const row = names.row(rowName);
      if (row === MISSING) continue;
      if (!Number.isFinite(value)) report.error('overflow', 'the value for this name is infinite', rowName);
      if (latestColumnOfRow.get(row) === current.column) {
        setup.warn('duplicate-entry', `${name.text} is in ${rowName.text} twice, and the first stands`, rowName);
        continue;
      }
      latestColumnOfRow.set(row, current.column);
      setup.addEntry(setup.linear, row, current.column, value, rowName);
    }
  };
}
