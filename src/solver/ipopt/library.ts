import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { statOf } from '../../collection/resolve.js';
import { findProgram, NotInstalledError } from '../installed.js';
import { loadKoffi, type Koffi, type NativeFunction } from './koffi.js';

const HOW_TO_INSTALL = `To install it:
  Debian, Ubuntu   sudo apt install coinor-libipopt-dev
  Fedora           sudo dnf install coin-or-Ipopt
  macOS            brew install ipopt
  Windows          unpack a release from https://github.com/coin-or/Ipopt/releases, and add its bin folder to PATH
  with conda       conda install -c conda-forge ipopt
If it is somewhere else, set CUTEGRAD_IPOPT to the library's file or folder.`;

/** The names under which the system's loader may know the library, newest first. */
const LOADER_NAMES: Partial<Record<string, string[]>> = {
  darwin: ['libipopt.3.dylib', 'libipopt.dylib'],
  win32: ['ipopt-3.dll', 'libipopt-3.dll', 'ipopt.dll'],
};
const ELF_NAMES = ['libipopt.so.3', 'libipopt.so', 'libipopt.so.1'];
const LIBRARY_FILE = /^(lib)?ipopt([-.]\d+)*\.(so|dylib|dll)(\.\d+)*$/i;

// Ipopt's Bool is an int up to version 3.13, and a bool since. Reading one byte and writing an int suits both.
const [BOOL_IN, BOOL_OUT, ADDRESS] = ['uint8_t', 'int', 'void *'];
const addresses = (count: number): string[] => Array<string>(count).fill(ADDRESS);

/** The result and the parameters of each function that we call, as in IpStdCInterface.h. */
const FUNCTIONS = {
  CreateIpoptProblem: [ADDRESS, 'int', ...addresses(2), 'int', ...addresses(2), 'int', 'int', 'int', ...addresses(5)],
  FreeIpoptProblem: ['void', ADDRESS],
  AddIpoptStrOption: [BOOL_IN, ADDRESS, 'str', 'str'],
  AddIpoptNumOption: [BOOL_IN, ADDRESS, 'str', 'double'],
  AddIpoptIntOption: [BOOL_IN, ADDRESS, 'str', 'int'],
  OpenIpoptOutputFile: [BOOL_IN, ADDRESS, 'str', 'int'],
  SetIntermediateCallback: [BOOL_IN, ADDRESS, ADDRESS],
  IpoptSolve: ['int', ...addresses(8)],
};

/** The parameters of each callback. */
const CALLBACKS = {
  objective: ['int', ADDRESS, BOOL_IN, ...addresses(2)],
  constraints: ['int', ADDRESS, BOOL_IN, 'int', ...addresses(2)],
  gradient: ['int', ADDRESS, BOOL_IN, ...addresses(2)],
  jacobian: ['int', ADDRESS, BOOL_IN, 'int', 'int', ...addresses(4)],
  hessian: ['int', ADDRESS, BOOL_IN, 'double', 'int', ADDRESS, BOOL_IN, 'int', ...addresses(4)],
  iteration: ['int', 'int', ...Array<string>(8).fill('double'), 'int', ADDRESS],
};

export type CallbackName = keyof typeof CALLBACKS;

export interface IpoptLibrary extends Record<keyof typeof FUNCTIONS, NativeFunction> {
  readonly koffi: Koffi;
  readonly callbackTypes: Record<CallbackName, unknown>;
}

/** By the value of CUTEGRAD_IPOPT. A library is loaded once, and stays for the life of the process. */
const loaded = new Map<string, IpoptLibrary>();

/** Throws a NotInstalledError if there is none. */
export function ipoptLibrary(): IpoptLibrary {
  const chosen = process.env.CUTEGRAD_IPOPT ?? '';
  const library = loaded.get(chosen) ?? load(chosen);
  loaded.set(chosen, library);
  return library;
}

function load(chosen: string): IpoptLibrary {
  let koffi: Koffi;
  try {
    koffi = loadKoffi();
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    throw new NotInstalledError(`Ipopt's library is called through koffi, which cannot be loaded: ${cause}`);
  }

  const failures: string[] = [];
  for (const path of chosen ? chosenPaths(chosen) : usualPaths()) {
    try {
      return bind(koffi, path);
    } catch (error) {
      if (existsSync(path)) failures.push(describeFailure(path, (error as Error).message));
    }
  }
  if (failures.length) throw new NotInstalledError([...new Set(failures)].join('\n'));
  const headline = chosen ? `CUTEGRAD_IPOPT is ${chosen}, which holds no Ipopt library.` : 'Ipopt is not installed.';
  throw new NotInstalledError(`${headline} ${HOW_TO_INSTALL}`);
}

/** conda's Ipopt may need a newer C++ runtime than the one that Node.js has loaded, and a process holds only one. */
function describeFailure(path: string, cause: string): string {
  const runtime = join(dirname(path), 'libstdc++.so.6');
  return /version `(GLIBCXX|CXXABI)_/.test(cause) && existsSync(runtime)
    ? `${path} needs its own, newer C++ runtime: start Node.js with LD_PRELOAD=${runtime}`
    : `${path} does not load as Ipopt's library: ${cause}`;
}

function chosenPaths(chosen: string): string[] {
  return statOf(chosen)?.isDirectory() ? librariesUnder(chosen) : [chosen];
}

/** An active conda environment and an `ipopt` on the PATH come first, as the user's own choices. */
function usualPaths(): string[] {
  const program = findProgram('ipopt');
  const own = [process.env.CONDA_PREFIX, program && dirname(dirname(realpathSync(program)))];
  return [
    ...own.flatMap((prefix) => (prefix ? librariesUnder(prefix) : [])),
    ...(LOADER_NAMES[process.platform] ?? ELF_NAMES),
    ...['/usr/local', '/opt/homebrew', '/opt/local'].flatMap(librariesUnder),
  ];
}

function librariesUnder(prefix: string): string[] {
  return ['', 'lib', 'lib64', 'bin', 'Library/bin'].flatMap((part) => {
    const folder = join(prefix, part);
    const names = statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
    // The others in a folder are links to the same file.
    const name = names.find((entry) => LIBRARY_FILE.test(entry));
    return name ? [join(folder, name)] : [];
  });
}

function bind(koffi: Koffi, path: string): IpoptLibrary {
  const library = koffi.load(path);
  const functions = Object.entries(FUNCTIONS).map(([name, [result, ...types]]) => [
    name,
    library.func(name, result, types),
  ]);
  const types = Object.entries(CALLBACKS).map(([name, types]) => [name, koffi.pointer(koffi.proto(BOOL_OUT, types))]);
  return { ...Object.fromEntries(functions), koffi, callbackTypes: Object.fromEntries(types) };
}
