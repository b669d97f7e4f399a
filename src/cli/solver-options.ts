import { InvalidArgumentError, Option } from 'commander';
import type { SolverOptions } from '../solver/controls.js';
import { numeralOf, parseNumber } from './values.js';

/** `--option NAME=VALUE`, which gathers a solver's own options. */
export function solverOption(): Option {
  return new Option('-O, --option <name=value>', "set one of the solver's own options (repeatable)").argParser(
    (text, earlier?: SolverOptions): SolverOptions => {
      const [, name, value] = /^\s*([^=\s]+)\s*=\s*(.*?)\s*$/s.exec(text) ?? [];
      if (!name) throw new InvalidArgumentError('Expected NAME=VALUE.');
      if (value === 'true' || value === 'false') return { ...earlier, [name]: value === 'true' };
      return { ...earlier, [name]: numeralOf(value) ? parseNumber(value) : value };
    },
  );
}

export function positive(parse: (text: string) => number): (text: string) => number {
  return (text) => {
    const value = parse(text);
    if (value <= 0) throw new InvalidArgumentError('Expected more than 0.');
    return value;
  };
}
