import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Problem } from 'cutegrad';
import { inScratchFolder, timePeer, type PeerOptions } from './protocol.js';

const PYTHON = process.env.PYTHON ?? 'python3';

export function hasPythonModule(name: string): boolean {
  return spawnSync(PYTHON, ['-c', `import importlib.util as u; assert u.find_spec('${name}')`]).status === 0;
}

export function timePython(
  peer: 'casadi' | 'jax' | 'nested' | 's2mpj',
  args: readonly (string | number)[],
  problem: Problem,
  options?: PeerOptions,
): number[] {
  const script = fileURLToPath(new URL(`${peer}_peer.py`, import.meta.url));
  return inScratchFolder((folder) => timePeer(folder, [PYTHON, '-B', script, ...args.map(String)], problem, options));
}
