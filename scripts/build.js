import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';
import { buildQuickStart } from './quick-start.js';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// Chevrotain is bundled because its hundreds of modules take half a second to import.
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'chevrotain');

const entryPoints = {
  index: 'src/index.ts',
  browser: 'src/browser.ts',
  tfjs: 'src/tfjs.ts',
  solvers: 'src/solvers.ts',
  cli: 'src/cli/start.ts',
  worker: 'src/runner/worker.ts',
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints,
  external,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
});
const inputs = [...Object.keys(metafile.inputs), ...(await buildQuickStart())];
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${thirdPartyNotices(inputs)}\n`);
