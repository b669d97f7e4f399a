import {
  Alternation,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
  type ILookaheadStrategy,
  type IProduction,
  type IToken,
} from 'chevrotain';

type AlternationSite = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type OptionalSite = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];

/** What a lookahead function is called on. */
interface TokenSource {
  LA(ahead: number): IToken;
}

const MAY_BE_SKIPPED = { Option, Repetition, RepetitionWithSeparator };
const OPTIONALS = { ...MAY_BE_SKIPPED, RepetitionMandatory, RepetitionMandatoryWithSeparator };

/**
 * Decides by the tokens that each choice can start with. Chevrotain's own analysis comes to the same, but takes longer
 * than parsing most files. It is left the choices that have a gate or can be empty, and the validation.
 */
export class FirstTokenLookahead extends LLkLookaheadStrategy {
  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation(site: AlternationSite): () => number | undefined {
    const { definition } = find(site.rule.definition, Alternation, site.prodOccurrence) as Alternation;
    const choices = site.hasPredicates ? undefined : choicesByToken(definition);
    if (!choices) return super.buildLookaheadForAlternation(site);
    return function (this: TokenSource) {
      return choices.get(this.LA(1).tokenTypeIdx);
    };
  }

  override buildLookaheadForOptional(site: OptionalSite): () => boolean {
    const optional = find(site.rule.definition, OPTIONALS[site.prodType], site.prodOccurrence) as Option;
    const choices = choicesByToken([optional]);
    if (!choices) return super.buildLookaheadForOptional(site);
    return function (this: TokenSource) {
      return choices.has(this.LA(1).tokenTypeIdx);
    };
  }
}

/** Within one rule. */
function find(
  productions: readonly IProduction[],
  kind: abstract new (...args: never[]) => { readonly idx: number },
  occurrence: number,
): unknown {
  for (const production of productions) {
    if (production instanceof kind && production.idx === occurrence) return production;
    const found = production instanceof NonTerminal ? undefined : find(partsOf(production), kind, occurrence);
    if (found) return found;
  }
  return undefined;
}

/** For each type of token, the first choice that can start with it. Undefined if some choice can be empty. */
function choicesByToken(choices: readonly IProduction[]): Map<number, number> | undefined {
  const byToken = new Map<number, number>();
  const allTakeTokens = choices.every((choice, k) =>
    visitFirstTokens(partsOf(choice), (token) => byToken.has(token) || byToken.set(token, k)),
  );
  return allTakeTokens ? byToken : undefined;
}

/** Returns whether the sequence always takes a token. */
function visitFirstTokens(sequence: readonly IProduction[], visit: (token: number) => void): boolean {
  return sequence.some((production) => {
    if (production instanceof Terminal) {
      const { tokenTypeIdx, categoryMatches = [] } = production.terminalType;
      [tokenTypeIdx as number, ...categoryMatches].forEach(visit);
      return true;
    }
    const ways = production instanceof Alternation ? production.definition : [production];
    const takesToken = ways.map((way) => visitFirstTokens(partsOf(way), visit));
    return !takesToken.includes(false) && !Object.values(MAY_BE_SKIPPED).some((kind) => production instanceof kind);
  });
}

function partsOf(production: IProduction): readonly IProduction[] {
  return (production as Partial<Option>).definition ?? [];
}
