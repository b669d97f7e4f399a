import type { Actions } from '../../problem/actions.js';
import { NO_EVIDENCE, combine, type Evidence } from '../evidence.js';
import type { Settings } from '../options.js';
import { labelOf, sampleAt, sizeOf, type Box } from '../points.js';
import { Random } from '../random.js';
import { AdReference } from './by-ad.js';
import { COLUMNS, STEPS, DifferenceReference } from './by-differences.js';
import { checkClaim } from './check-claim.js';
import { unlessThrown, type FunctionName, type Site } from './claims.js';
import type { Check, Sample } from './context.js';
import type { HandCoded } from './hand-coded.js';
import type { Reference } from './reference.js';
import { setUp, type Setup } from './setup.js';

/** Compares each of the user's functions with `ad`, or without it with differences of the function one order lower. */
export function checkCode(code: HandCoded, ad: Actions | undefined, { points, seed, tolerance }: Settings): Evidence {
  const setup = setUp(code);
  const context = { box: setup.box, random: new Random(seed), tolerance };
  const reference = ad ? new AdReference(ad, context) : new DifferenceReference(setup, context);
  const samples = drawSamples(setup, reference, points, context.random);
  const check: Check = { setup, reference, tolerance, points, samples };

  const parts = new Map<FunctionName, Evidence>();
  for (const [name, claim] of setup.claims) {
    if (!ad && claim.form === 'value') continue;
    const suspect = reference.sourcesOf(claim.of).find((source) => parts.get(source)?.findings.length);
    const notes = [`${name} was not checked: it would be compared with differences of ${suspect}, which is wrong.`];
    parts.set(name, suspect ? { ...NO_EVIDENCE, notes } : checkClaim(claim, check));
  }

  const evidence = combine([...parts.values()]);
  const notes = [
    ...evidence.notes,
    setup.ignored.length > 0 &&
      `The checker knows no such functions, so these were ignored: ${setup.ignored.join(', ')}.`,
    !ad &&
      setup.xnames.length > COLUMNS.allUpTo &&
      `At each point ${COLUMNS.sampled} variables were differenced singly, and all along one random direction.`,
    ad?.model.objective.negated &&
      evidence.findings.length > 0 &&
      'The problem is a maximisation, so its f is the negative of the function that is maximised.',
  ];
  return { ...evidence, notes: notes.filter((note) => typeof note === 'string') };
}

/** The start point, and random points at which the functions are finite: all of them, or failing that some. */
function drawSamples({ box, cnames, claims }: Setup, reference: Reference, points: number, random: Random): Sample[] {
  const quantities = (['f', 'c'] as const).filter((quantity) =>
    reference.sourcesOf(quantity).every((name) => claims.has(name)),
  );
  const isInDomain = (site: Site): boolean =>
    quantities.every((quantity) => reference.valueOf(quantity, site).every(Number.isFinite));

  function siteOf(point: number): Site | undefined {
    let partlyDefined: Site | undefined;
    const whollyDefined = sampleAt(point, box, random, (coordinate) => {
      const x = box.start.map((_, j) => coordinate(j));
      const site = { x, y: random.vector(cnames.length), v: inwardDirection(x, box, random) };
      const isFinite = point === 0 ? isInDomain(site) : unlessThrown(() => isInDomain(site));
      if (isFinite === false) partlyDefined = site;
      return isFinite ? site : undefined;
    });
    return whollyDefined ?? partlyDefined;
  }

  const sites = Array.from({ length: points + 1 }, (_, point) => siteOf(point));
  return sites.flatMap((site, point) => (site ? [{ ...site, isStart: point === 0, label: labelOf(point) }] : []));
}

/** A random direction, scaled like x. Near a bound it turns and shrinks, so that the longest step has room. */
function inwardDirection(x: Float64Array, { lower, upper }: Box, random: Random): Float64Array {
  return x.map((value, j) => {
    const entry = sizeOf(value) * random.signed();
    const [below, above] = [value - lower[j], upper[j] - value];
    const isConfined = below >= 0 && above >= 0 && below + above > 0;
    if (!isConfined || STEPS.longest * Math.abs(entry) < (entry > 0 ? above : below)) return entry;
    const size = Math.min(Math.abs(entry), Math.max(below, above) / (2 * STEPS.longest));
    return above > below ? size : -size;
  });
}
