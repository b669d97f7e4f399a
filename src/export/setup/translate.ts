import { parseCards, withFieldsRead } from '../../../grammar/sif/index.js';
import type { Card, Field, Loop, Reporter, SifFile, Statement } from '../../../grammar/sif/tree.js';
import { limitsFrom } from '../../sif/options.js';
import { applySettings, settableCards } from '../../sif/settings.js';
import { isParameterCode } from '../../sif/setup/arithmetic.js';
import { incrementOf } from '../../sif/setup/loops.js';
import { NamedSets } from '../../sif/setup/sets.js';
import { given } from '../../sif/setup/setup.js';
import type { SifSource } from '../../sif/setup/source.js';
import { withPortableLocals } from './locals.js';
import { Operands } from './operands.js';
import { TABLES, call, integer, real, type Command, type Expression } from './script.js';
import { sectionRows, type SectionContext } from './sections.js';

export interface SetupScript {
  readonly commands: readonly Command[];
  /** The $-PARAMETERs, in the order in which they are passed. */
  readonly parameters: readonly { readonly name: string; readonly type: 'integer' | 'real' }[];
  readonly types: SectionContext['types'];
  /** How deep its loops nest. */
  readonly depth: number;
}

/** The decoder has already reported all that there is to say of the file. */
const QUIET: Reporter = { error() {}, warn() {} };

export function parseSource({ text, options }: SifSource): SifFile {
  return parseCards(text, QUIET, { nesting: limitsFrom(options.limits).nesting }) as SifFile;
}

/** The data part of a file that has been decoded without error, with the values it was decoded at as the defaults. */
export function translateSetup(file: SifFile, { options }: SifSource, keepsComments: boolean): SetupScript {
  const settings = applySettings(settableCards(file), options.params);
  const parameters = [...new Map(settings.map(({ name, type }) => [name, { name, type }])).values()];
  const settable = new Map(
    settings.map(({ card, name, type, value }) => {
      const position = integer(parameters.findIndex((parameter) => parameter.name === name) + 1);
      return [card, call('parameter', TABLES, position, (type === 'integer' ? integer : real)(value))];
    }),
  );
  const statements = file.sections.flatMap(({ body }) => body);
  const operands = new Operands(cardsIn(statements), new Set(settable.keys()));
  const types = { elements: new Set<string>(), groups: new Set<string>() };
  const rowsIn = sectionRows({ operands, sets: new NamedSets(options.sets ?? {}, QUIET), options, types });
  const comments = keepsComments ? commentsAfterHeader(file).reverse() : [];

  function commentsBefore(line: number): Command[] {
    const found: Command[] = [];
    while ((comments.at(-1)?.line ?? Infinity) < line) found.push(comment(comments.pop() as Field));
    return found;
  }

  function block(body: readonly Statement[], rowsOf: (card: Card) => Command[]): Command[] {
    return withoutRedeclarations(
      body.flatMap((statement) => {
        const before = commentsBefore(statement.line);
        if (statement.kind === 'loop') return [...before, loop(statement, rowsOf)];
        const card = withFieldsRead(statement);
        if (keepsComments && card.comment) before.push(comment(card.comment));
        if (isParameterCode(card.code)) return [...before, ...operands.assignment(card, settable.get(statement))];
        return card.code === 'DI' ? before : [...before, ...rowsOf(card)];
      }),
    );
  }

  function loop(statement: Loop, rowsOf: (card: Card) => Command[]): Command {
    const { field2, field3, field5 } = statement.head;
    const limits = [given(field3), given(field5), incrementOf(statement) ?? []].flat();
    const { name } = operands.integer(given(field2)) as Extract<Expression, { kind: 'local' }>;
    const span = call('span', ...limits.map((limit) => operands.integer(limit)));
    return { kind: 'loop', index: name, span, body: block(statement.body, rowsOf) };
  }

  const commands = file.sections.flatMap((section): Command[] => {
    const before = commentsBefore(section.line);
    const body = block(section.body, rowsIn[section.name]);
    const hasTitle = section.name !== 'NAME' && body.length > 0;
    return [...before, ...(hasTitle ? [{ kind: 'section', title: section.name } as const] : []), ...body];
  });
  const closing = commentsBefore(Math.min(file.elements?.line ?? Infinity, file.groups?.line ?? Infinity));
  return { commands: withPortableLocals([...commands, ...closing]), parameters, types, depth: depthOf(statements) };
}

function comment({ text }: Field): Command {
  return { kind: 'comment', text: text.replace(/^\*/, '').trim() };
}

/** The opening comments are at the top of every exported file already. */
function commentsAfterHeader({ comments, sections }: SifFile): Field[] {
  const classification = comments.find(({ text }) => /classification\s+\S*-/i.test(text));
  const end = Math.min(classification?.line ?? Infinity, (sections[0].body[0] ?? sections[1])?.line ?? Infinity);
  return comments.filter(({ line }) => line > end);
}

function cardsIn(body: readonly Statement[]): Card[] {
  return body.flatMap((statement) =>
    statement.kind === 'loop' ? [statement.head, ...cardsIn(statement.body)] : [statement],
  );
}

function depthOf(body: readonly Statement[]): number {
  return body.reduce((most, item) => (item.kind === 'loop' ? Math.max(most, 1 + depthOf(item.body)) : most), 0);
}

/** Every card of a group or an element declares it. Only the first counts, so this drops those sure to be later. */
function withoutRedeclarations(commands: readonly Command[]): Command[] {
  const fixed = new Set<string>();
  let indexed: string[] = [];
  return commands.filter((command) => {
    if (command.kind === 'loop') indexed = [];
    if (command.kind === 'assign') indexed = indexed.filter((key) => !key.includes(`"name":"${command.name}"`));
    if (command.kind !== 'row' || !['variables', 'groups', 'elements'].includes(command.table)) return true;
    const [name] = command.fields;
    const key = JSON.stringify(name);
    if (fixed.has(key) || indexed.includes(key)) return false;
    if (name.kind === 'name' && name.indices.length === 0) fixed.add(key);
    else indexed = [key, ...indexed.slice(0, 15)];
    return true;
  });
}
