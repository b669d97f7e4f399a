import { call, real, text, type Command, type Expression } from './script.js';

/**
 * Makes a script's variables behave as SIF's parameters do, whatever the language's rules of scope. A loop's index keeps
 * its last value after the loop, and reading a parameter that no card has set is an error.
 */
export function withPortableLocals(script: readonly Command[]): Command[] {
  const lasting = new Set<string>();
  findLastingIndices(script, new Set(), lasting);
  const unsure = new Set<string>();
  const body = guarded(script, new Set(), unsure, lasting);
  return [...Array.from(unsure, (name): Command => ({ kind: 'assign', name, value: real(NaN) })), ...body];
}

/** Adds to `lasting` each index that may be read after its loop. `ended` are those whose loop has last set them. */
function findLastingIndices(script: readonly Command[], ended: Set<string>, lasting: Set<string>): void {
  for (const command of script) {
    mapReads(command, (local) => {
      if (ended.has(local.name)) lasting.add(local.name);
      return local;
    });
    if (command.kind === 'assign') ended.delete(command.name);
    if (command.kind !== 'loop') continue;
    // Any loop in the body may have ended on an earlier pass.
    for (const index of indicesIn(command.body)) ended.add(index);
    const inside = new Set(ended);
    inside.delete(command.index);
    findLastingIndices(command.body, inside, lasting);
    ended.add(command.index);
  }
}

function indicesIn(script: readonly Command[]): string[] {
  return script.flatMap((command) => (command.kind === 'loop' ? [command.index, ...indicesIn(command.body)] : []));
}

/** `assigned` are sure to have a value. Any other that is read is checked, and added to `unsure`. */
function guarded(
  script: readonly Command[],
  assigned: Set<string>,
  unsure: Set<string>,
  lasting: ReadonlySet<string>,
): Command[] {
  return script.map((original) => {
    const command = mapReads(original, (local) => {
      if (assigned.has(local.name)) return local;
      unsure.add(local.name);
      return call('known', local, text(local.name));
    });
    if (command.kind === 'assign') assigned.add(command.name);
    if (command.kind !== 'loop') return command;
    const { index } = command;
    const body = guarded(command.body, new Set([...assigned, index]), unsure, lasting);
    if (!lasting.has(index)) return { ...command, body };
    const copy: Command = { kind: 'assign', name: index, value: { kind: 'local', name: 'next_index' } };
    return { ...command, index: 'next_index', body: [copy, ...body] };
  });
}

type Local = Extract<Expression, { kind: 'local' }>;

/** The command with each variable that it reads replaced. A loop's body is left alone. */
export function mapReads(command: Command, replace: (local: Local) => Expression): Command {
  function visit(expression: Expression): Expression {
    if (expression.kind === 'local') return replace(expression);
    if (expression.kind === 'name') return { ...expression, indices: expression.indices.map(visit) };
    if (expression.kind === 'entry') return { ...expression, name: visit(expression.name) };
    return 'args' in expression ? { ...expression, args: expression.args.map(visit) } : expression;
  }
  if (command.kind === 'assign') return { ...command, value: visit(command.value) };
  if (command.kind === 'store') return { ...command, name: visit(command.name), value: visit(command.value) };
  if (command.kind === 'row') return { ...command, fields: command.fields.map(visit) };
  return command.kind === 'loop' ? { ...command, span: visit(command.span) } : command;
}
