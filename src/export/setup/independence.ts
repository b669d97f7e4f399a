import { mapReads } from './locals.js';
import type { Command } from './script.js';

type Writers = Map<string, ReadonlySet<Command>>;

/**
 * The innermost loops whose passes can all run at once, on vectors: nothing that one pass sets is read by another, or
 * after the loop.
 */
export function independentLoops(script: readonly Command[]): Set<Command> {
  const candidates = new Set(
    innermostLoops(script).filter((loop) => !bodyOf(loop).some(({ kind }) => kind === 'store')),
  );

  /** For each variable, `writers` has the loops whose earlier pass may have given it its value. */
  function visit(commands: readonly Command[], writers: Writers): void {
    for (const command of commands) {
      mapReads(command, (local) => {
        for (const loop of writers.get(local.name) ?? []) candidates.delete(loop);
        return local;
      });
      if (command.kind === 'assign') writers.delete(command.name);
      if (command.kind !== 'loop') continue;
      for (const loop of innermostLoops([command])) {
        for (const inner of bodyOf(loop)) {
          if (inner.kind === 'assign') writers.set(inner.name, new Set([...(writers.get(inner.name) ?? []), loop]));
        }
      }
      const inside = new Map(writers);
      inside.delete(command.index);
      visit(command.body, inside);
    }
  }
  visit(script, new Map());
  return candidates;
}

function bodyOf(command: Command): readonly Command[] {
  return command.kind === 'loop' ? command.body : [];
}

function innermostLoops(commands: readonly Command[]): Command[] {
  return commands.flatMap((command) => {
    if (command.kind !== 'loop') return [];
    const inner = innermostLoops(command.body);
    return inner.length ? inner : [command];
  });
}
