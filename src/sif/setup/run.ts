import { withFieldsRead } from '../../../grammar/sif/index.js';
import type { Card, DataSection, DataSectionName, Loop, Position, Statement } from '../../../grammar/sif/tree.js';
import { grouped } from '../../model/counted.js';
import { formatLoops, printable } from '../diagnostics.js';
import { isParameterCode, parameterCard, parameterName } from './arithmetic.js';
import { forecast, incrementOf, indexOf, setsIncrement, tripCount } from './loops.js';
import { plainName } from './parameters.js';
import { NOTHING, given, inTurn, type CardCompiler, type Entity, type Setup, type CompiledCard } from './setup.js';

/** What the names in field 2 declare. */
const DECLARED_IN: Partial<Record<DataSectionName, Entity>> = {
  VARIABLES: 'variables',
  GROUPS: 'groups',
  'ELEMENT USES': 'elements',
};

/** Runs the statements of the data part. Each is compiled to a closure, run, and then let go. */
export class Runner {
  private cardsRun = 0;

  constructor(
    private readonly setup: Setup,
    /** The user's values for $-PARAMETER cards. */
    private readonly settings: ReadonlyMap<Card, number>,
  ) {}

  run(section: DataSection, compileOwn: CardCompiler): void {
    for (const statement of section.body) {
      if (statement.kind === 'loop') this.refuseIfTooLarge(statement, DECLARED_IN[section.name]);
      this.count(1, statement);
      runEach([this.compile(statement, compileOwn)]);
    }
  }

  private compile(statement: Statement, compileOwn: CardCompiler): CompiledCard {
    if (statement.kind === 'loop') return this.traced(statement.head, this.loop(statement, compileOwn));
    const card = withFieldsRead(statement);
    if (isParameterCode(card.code)) {
      return this.traced(card, parameterCard(this.setup, card, this.settings.get(statement)), true);
    }
    if (card.code !== 'DI') return this.traced(card, compileOwn(card));
    this.setup.warn('ignored-text', 'this DI card does not name the innermost open loop, and is ignored', card);
    return NOTHING;
  }

  private loop(loop: Loop, compileOwn: CardCompiler): CompiledCard {
    const { setup } = this;
    const { integers, report } = setup;
    const { head } = loop;
    const first = integers.reader(plainName(given(head.field3)));
    const last = integers.reader(plainName(given(head.field5)));
    const incrementField = incrementOf(loop);
    const increment = incrementField ? integers.reader(plainName(incrementField)) : () => 1;
    const index = integers.cellOf(plainName(given(head.field2)));
    const statements = loop.body.filter((statement) => !setsIncrement(statement, loop));
    const body = statements.map((statement) => this.compile(statement, compileOwn));
    const current = { name: indexOf(loop), value: 0 };

    return () => {
      const start = first();
      const stride = increment();
      const trips = tripCount(start, last(), stride);
      if (stride === 0) report.error('zero-increment', 'the increment of a loop cannot be 0', given(incrementField));
      if (stride === 0 || Number.isNaN(trips)) {
        setup.hasLostCards = true;
        return;
      }
      this.count(trips * (statements.length + 1), head);
      report.loops.push(current);
      for (let trip = 0; trip < trips; trip++) {
        index.value = current.value = (start + trip * stride) | 0;
        runEach(body);
      }
      report.loops.pop();
    };
  }

  private refuseIfTooLarge(loop: Loop, entity?: Entity): void {
    const { limits, report } = this.setup;
    const { cards, names } = forecast(loop, this.setup);
    if (entity && names > limits[entity]) {
      const message = `this loop makes ${grouped(names)} ${entity}, and the limit is ${grouped(limits[entity])}`;
      report.exceed(entity, message, loop.head);
    }
    if (this.cardsRun + cards > limits.cards) this.setup.exceed('cards', 'cards to run', loop.head);
  }

  private count(cards: number, at: Position): void {
    this.cardsRun += cards;
    if (this.cardsRun > this.setup.limits.cards) this.setup.exceed('cards', 'cards to run', at);
  }

  /** A parameter's card is shown after it has run, with the value that it set. Any other is shown before. */
  private traced(card: Card, run: CompiledCard, setsParameter = false): CompiledCard {
    const { setup } = this;
    const { trace } = setup.options;
    if (!trace) return run;
    const shown = `${String(card.line).padStart(5)} |${setup.report.cardAt(card.line).padEnd(61)}`;
    const show = (result = ''): void => {
      const during = setup.report.loops.length > 0 ? ` [${formatLoops(setup.report.loops)}]` : '';
      trace(printable(`${shown}${during}${result}`.trimEnd()));
    };
    if (!setsParameter) return inTurn([() => show(), run]);
    const name = parameterName(setup, card, given(card.field2));
    const parameters = card.code.startsWith('I') ? setup.integers : setup.reals;
    return inTurn([run, () => show(` ${name} = ${parameters.peek(String(name))}`)]);
  }
}

/** Single cards come through here too: V8 then sees many cards, and does not compile the first loop's into it. */
function runEach(cards: readonly CompiledCard[]): void {
  for (let k = 0; k < cards.length; k++) cards[k]();
}
