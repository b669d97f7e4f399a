import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';
import { buildQuickStart } from './quick-start.js';

const { dependencies, peerDependencies, imports } = JSON.parse(readFileSync('package.json', 'utf8'));

// The rest is bundled. That includes Chevrotain, whose hundreds of modules take half a second to import.
const external = Object.keys({ ...dependencies, ...peerDependencies, ...imports });

const entryPoints = {
  index: 'src/index.ts',
  browser: 'src/browser.ts',
  tfjs: 'src/tfjs.ts',
  solvers: 'src/solvers.ts',
  'solvers-browser': 'src/solvers-browser.ts',
  // tfjs-core ships its gradient rules only as modules that Node.js cannot import.
  'tfjs-gradients': createRequire(import.meta.url).resolve('@tensorflow/tfjs-core/dist/register_all_gradients.js'),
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
const bundled = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
const inputs = [...bundled, ...(await buildQuickStart())];
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${thirdPartyNotices(inputs)}\n`);
