import type { FunctionCards, Model } from '../../model/model.js';
import { REASONS, judge } from '../judge.js';
import type { Settings } from '../options.js';
import { START, labelOf } from '../points.js';
import { Random } from '../random.js';
import type { Finding } from '../result.js';
import { Tally, gatherDoubts } from '../tally.js';
import { NO_EVIDENCE, combine, type Evidence } from '../evidence.js';
import { comparer } from './compare.js';
import { Corrector } from './correction.js';
import { codeOf, entriesOf, type Entry } from './entries.js';
import { usedTypes, type UsedType } from './instances.js';
import { drawSamples, type Sample } from './samples.js';
import { taylorTestOfCards } from './taylor.js';

/** Compares each type's G and H cards with the derivatives of its F card. */
export function checkCards(model: Model, settings: Settings): Evidence {
  if (![...model.elementTypes, ...model.groupTypes].some((type) => hasDerivatives(type.cards))) {
    return { ...NO_EVIDENCE, notes: ['The problem has no G or H cards, so there is nothing to check.'] };
  }
  const corrector = new Corrector(model);
  const types = usedTypes(model);
  const parts = types.map((used) => checkType(model, used, settings, corrector));
  const evidence = combine([...parts, { ...NO_EVIDENCE, notes: notesOnUnused(model, types) }]);
  return { ...evidence, findings: evidence.findings.toSorted((a, b) => (a.card?.line ?? 0) - (b.card?.line ?? 0)) };
}

function notesOnUnused({ elementTypes, groupTypes }: Model, types: readonly UsedType[]): string[] {
  const used = new Set(types.map(({ type }) => type));
  return Object.entries({ element: elementTypes, group: groupTypes }).flatMap(([kind, all]) =>
    all
      .filter((type) => !used.has(type) && hasDerivatives(type.cards))
      .map((type) => `No ${kind} is of type ${type.name}, so its cards were not checked.`),
  );
}

function hasDerivatives(cards: FunctionCards | undefined): cards is FunctionCards {
  return cards !== undefined && cards.gradient.length + cards.hessian.length > 0;
}

function checkType(
  model: Model,
  used: UsedType,
  { points, seed, tolerance }: Settings,
  corrector: Corrector,
): Evidence {
  const { kind, type } = used;
  const subject = `${kind} type ${type.name}`;
  const { cards } = type;
  if (!hasDerivatives(cards)) {
    return { ...NO_EVIDENCE, notes: [`The ${subject} has no G or H card, and leaves its derivatives to AD.`] };
  }

  const random = new Random(seed);
  const entries = entriesOf(type, cards).map((entry) => ({ ...entry, tally: new Tally<Sample>() }));
  const { samples, failsAtStart } = drawSamples(used, entries, model.variables, points, random);
  const compare = comparer(type, entries);
  for (const sample of samples) {
    compare(sample).forEach((comparison, k) => {
      entries[k].tally.record(judge(comparison, tolerance), comparison, sample);
    });
  }

  const fieldsOf = (entry: Entry): string[] => (kind === 'group' ? [] : entry.variables.map((j) => type.variables[j]));
  const nameOf = (entry: Entry): string => [codeOf(entry), ...fieldsOf(entry)].join(' ');

  const findings = entries.flatMap((entry): Finding[] => {
    const { card, tally } = entry;
    if (!tally.failure) return [];
    const { point, instance, variables, parameters } = tally.failure.sample;
    const where = {
      label: `${labelOf(point)}, ${kind} ${used.nameOf(instance)}`,
      names: [...type.variables, ...type.parameters],
      values: [...variables, ...parameters],
    };
    const repair = corrector.correct(type, entry, fieldsOf(entry), samples);
    const place = { file: model.origin.file, line: (card ?? cards).line, type: type.name, written: card?.text };
    return [{ ...tally.finding(subject, nameOf(entry), where, !card), card: { ...place, ...repair } }];
  });

  const doubts = gatherDoubts(subject, entries, nameOf);
  if (failsAtStart) doubts.push({ subject, entries: entries.map(nameOf), where: START, reason: REASONS.domain });
  if (points > 0 && samples.length > 0 && samples.every((sample) => sample.isStart)) {
    doubts.push({ subject, entries: entries.map(nameOf), where: 'any point', reason: REASONS.confined });
  }

  const failure = entries.find(({ tally }) => tally.failure)?.tally.failure;
  const centre = failure?.sample ?? samples.find((sample) => !sample.isStart) ?? samples.at(0);
  const taylor = centre ? [taylorTestOfCards(subject, type, entries, centre, random)] : [];
  return { entries: entries.length, findings, doubts, notes: [], taylor };
}
