import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CutegradError } from '../../model/errors.js';
import type { Pointer } from './koffi.js';
import type { IpoptLibrary } from './library.js';

/** The print level at which Ipopt documents an option that it refuses. */
const LOG_LEVEL = 5;

/** Sets Ipopt's own options, and throws with Ipopt's explanation at the first that it refuses. */
export function setOptions(ipopt: IpoptLibrary, handle: Pointer, options: Readonly<Record<string, unknown>>): void {
  silence(ipopt, handle);
  for (const [name, value] of Object.entries({ sb: 'yes', option_file_name: 'ipopt.opt', ...options })) {
    if (value === undefined) continue;
    if (!setOption(ipopt, handle, name, value)) throw refusal(name, value, complaintsAbout(ipopt, name, value));
  }
}

/**
 * Ipopt prints a complaint when a number is offered as the wrong type, and we can learn the type only by trying. It
 * obeys print_level from the start of a solve, so we start one without a point, which ends at once.
 */
function silence(ipopt: IpoptLibrary, handle: Pointer): void {
  ipopt.AddIpoptIntOption(handle, 'print_level', 0);
  ipopt.AddIpoptStrOption(handle, 'option_file_name', '');
  ipopt.IpoptSolve(handle, null, null, null, null, null, null, null);
}

/** Tries each type that the value could be. JavaScript does not tell 1 from 1.0, nor a command line 1 from '1'. */
function setOption(ipopt: IpoptLibrary, handle: Pointer, name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return setOption(ipopt, handle, name, value ? 'yes' : 'no');
  if (typeof value !== 'string' && typeof value !== 'number') return false;
  const number = String(value).trim() ? Number(value) : NaN;
  return Boolean(
    (number === (number | 0) && ipopt.AddIpoptIntOption(handle, name, number)) ||
    (!Number.isNaN(number) && ipopt.AddIpoptNumOption(handle, name, number)) ||
    ipopt.AddIpoptStrOption(handle, name, String(value)),
  );
}

/** The interface answers only true or false. Ipopt's words come through the log of a problem that is never solved. */
function complaintsAbout(ipopt: IpoptLibrary, name: string, value: unknown): string {
  const folder = mkdtempSync(join(tmpdir(), 'cutegrad-'));
  const log = join(folder, 'ipopt.log');
  const bound = new Float64Array(1);
  const uncalled = Array<Pointer>(5).fill(1n);
  const handle = ipopt.CreateIpoptProblem(1, bound, bound, 0, null, null, 0, 0, 0, ...uncalled) as Pointer;
  try {
    silence(ipopt, handle);
    ipopt.OpenIpoptOutputFile(handle, log, LOG_LEVEL);
    setOption(ipopt, handle, name, typeof value === 'object' || typeof value === 'function' ? NaN : value);
    // This closes the log.
    ipopt.FreeIpoptProblem(handle);
    return readFileSync(log, 'utf8');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function refusal(name: string, value: unknown, complaints: string): CutegradError {
  if (complaints.includes('not a valid option')) {
    return new CutegradError(`Ipopt has no option ${name}; see https://coin-or.github.io/Ipopt/OPTIONS.html`);
  }
  // Each complaint is followed by the option's documentation, which gives its range or its choices.
  const [, documentation = ''] = /^### .*\n([^]*?)\s*(?=^Tried to set|^Setting: |(?![^]))/m.exec(complaints) ?? [];
  return new CutegradError(`Ipopt's option ${name} cannot be ${String(value)}\n${documentation}`.trim());
}
