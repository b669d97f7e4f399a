import { commented } from '../comments.js';
import { indented, type Language } from '../program/language.js';
import { independentLoops } from './independence.js';
import type { Command, Expression } from './script.js';

/** The function `set_up(s)`, which runs a script and fills the tables in s. */
export function printSetup(script: readonly Command[], language: Language): string {
  const { setup: syntax, kernel, data, commentMarker } = language;
  const independent = independentLoops(script);
  const tables = new Set<string>();

  function expression(item: Expression): string {
    switch (item.kind) {
      case 'integer':
        return String(item.value);
      case 'real':
        return data.number(item.value);
      case 'local':
      case 'provided':
        return item.name;
      case 'name':
        return item.indices.length ? syntax.name(item.stem, item.indices.map(expression)) : data.string(item.stem);
      case 'entry':
        return syntax.entry(expression(item.name));
      case 'binary':
        return binary(item.operator, expression(item.args[0]), expression(item.args[1]));
      case 'call':
        return `${item.name}(${item.args.map(expression).join(', ')})`;
    }
  }

  function statement(command: Command): string {
    switch (command.kind) {
      case 'comment':
        return commented(commentMarker, [command.text])[0];
      case 'section':
        return `\n${commentMarker} ${command.title}`;
      case 'assign':
        return kernel.assign(command.name, expression(command.value));
      case 'store':
        return syntax.store(expression(command.name), expression(command.value));
      case 'row':
        tables.add(command.table);
        return syntax.row(command.table, command.fields.map(expression));
      case 'loop':
        return syntax.loop(command.index, expression(command.span), block(command.body), independent.has(command));
    }
  }

  function block(commands: readonly Command[]): string {
    const isIdle = commands.every(({ kind }) => kind === 'comment' || kind === 'section');
    return indented([...commands.map(statement), ...(isIdle ? syntax.idle : [])].join('\n'), syntax.indent);
  }

  const body = block(script);
  return syntax.define(body, [...tables]);
}

/** A card has one operator, so the only thing that could need brackets is a negative number. */
function binary(operator: string, left: string, right: string): string {
  if (!right.startsWith('-')) return `${left} ${operator} ${right}`;
  return operator === '+' ? `${left} - ${right.slice(1)}` : `${left} ${operator} (${right})`;
}
