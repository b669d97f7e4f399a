// Spoils one correct card at a time in the text of each file, and counts how often the checker names that card.
//     npx tsx bench/check/mutations.ts [FOLDER] [NAME…]
import { readFileSync } from 'node:fs';
import { CutegradError, checkDerivatives, parseSif, type Finding, type Model } from 'cutegrad';
import { usedTypes, type Inputs, type UsedType } from '../../src/check/cards/instances.js';
import { clamp } from '../../src/check/points.js';
import { Random } from '../../src/check/random.js';
import { FLOAT64, evaluator } from '../../src/graph/evaluate.js';
import { Graph } from '../../src/graph/graph.js';
import type { DerivativeCard } from '../../src/model/model.js';
import { filesFromArguments } from './files.js';
import { MUTATIONS, withCard } from './mutate.js';

const SEED = 2024;
/** How hard a mutant that the checker passes is searched for a change of value. */
const SEARCH_POINTS = 5_000;

interface Target {
  readonly used: UsedType;
  /** The type's position in `usedTypes`. */
  readonly position: number;
  readonly card: DerivativeCard;
}

const cardsOf = ({ type }: UsedType): DerivativeCard[] => [
  ...(type.cards?.gradient ?? []),
  ...(type.cards?.hessian ?? []),
];

function isAbout({ subject, entry }: Finding, { used: { kind, type }, card }: Target): boolean {
  const names = kind === 'group' ? [] : card.variables.toReversed().map((j) => type.variables[j]);
  return (
    subject === `${kind} type ${type.name}` && entry === [card.variables.length === 1 ? 'G' : 'H', ...names].join(' ')
  );
}

/** Any instance at any point within the bounds, up to a hundred times further from the start than the checker goes. */
function searchInputs({ variables: { start, lower, upper } }: Model, used: UsedType, random: Random): Inputs {
  const drawn: number[] = [];
  const radius = 10 ** random.between(-3, 3);
  return used.inputsOf(random.some(used.instances, 1)[0], (j) => {
    const centre = clamp(start[j], lower[j], upper[j]);
    const reach = radius * Math.max(1, Math.abs(centre));
    return (drawn[j] ??= random.between(Math.max(lower[j], centre - reach), Math.min(upper[j], centre + reach)));
  });
}

/** Compares the card with its mutant directly, with no AD and no error bounds. */
function changesValue(model: Model, mutant: Model, { used, position, card }: Target, random: Random): boolean {
  const mutated = cardsOf(usedTypes(mutant)[position]).find(
    ({ variables }) => variables.join() === card.variables.join(),
  );
  const evaluate = evaluator([used.type.value, card.value, mutated?.value ?? new Graph().zero], FLOAT64);
  for (let k = 0; k < SEARCH_POINTS; k++) {
    const { variables, parameters } = searchInputs(model, used, random);
    const [value, before, after] = evaluate(variables, parameters);
    if (Number.isFinite(value + before) && !(Math.abs(after - before) <= 1e-10 * Math.abs(before))) return true;
  }
  return false;
}

const random = new Random(SEED);
const blank = { made: 0, unchanged: 0, detected: 0, missed: 0, otherCardsBlamed: 0 };
const counts = Object.fromEntries(Object.keys(MUTATIONS).map((kind) => [kind, { ...blank }]));

function study(name: string, source: string): void {
  const problem = parseSif(source);
  const known = checkDerivatives(problem).findings;
  const targets = usedTypes(problem.model)
    .flatMap((used, position) => (used.instances.length ? cardsOf(used).map((card) => ({ used, position, card })) : []))
    .filter((target) => !known.some((finding) => isAbout(finding, target)));

  for (const [kind, mutation] of Object.entries(MUTATIONS)) {
    const candidates = targets.flatMap((target) => {
      const text = mutation(target.card.text, target.used.type.variables, random);
      return text === undefined ? [] : [{ target, text }];
    });
    for (const { target, text } of random.some(candidates, 1)) {
      const mutant = parseSif(withCard(source, target.card.line, text));
      const { findings } = checkDerivatives(mutant);
      const isDetected = findings.some((finding) => isAbout(finding, target));
      const outcome = isDetected
        ? 'detected'
        : changesValue(problem.model, mutant.model, target, random)
          ? 'missed'
          : 'unchanged';
      counts[kind].made++;
      counts[kind][outcome]++;
      counts[kind].otherCardsBlamed += findings.length - Number(isDetected) - known.length;
      if (!isDetected)
        console.log(`${outcome}: ${name}:${target.card.line}: ${target.card.text} → ${text || 'no card'}`);
    }
  }
}

for (const { name, path } of filesFromArguments()) {
  try {
    study(name, readFileSync(path, 'latin1'));
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    console.log(`unreadable: ${name}: ${error.message.split('\n')[0]}`);
  }
}
console.table(counts);
