import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { packageRoot } from '../../src/platform/package-root.js';

const dist = join(packageRoot(), 'dist');

/** The packages and Node.js modules that importing a built file loads at once. */
async function eagerImports(file: string) {
  const options = { bundle: true, write: false, metafile: true, format: 'esm', packages: 'external' } as const;
  const { inputs } = (await build({ ...options, absWorkingDir: dist, entryPoints: [file], platform: 'node' })).metafile;
  const reached = new Set([file]);
  for (const path of reached) {
    for (const next of inputs[path]?.imports ?? []) if (next.kind === 'import-statement') reached.add(next.path);
  }
  return [...reached].filter((path) => !(path in inputs) && path !== '<runtime>');
}

test('the browser entry needs nothing from Node.js', async () => {
  expect((await eagerImports('browser.js')).sort()).toEqual(['decimal.js', 'fastest-levenshtein']);
});

test('nor do the solvers in a browser', async () => {
  expect((await eagerImports('solvers-browser.js')).filter((name) => name.startsWith('node:'))).toEqual([]);
});

test('importing cutegrad does not load tfjs', async () => {
  expect((await eagerImports('index.js')).filter((name) => name.includes('tensorflow'))).toEqual([]);
  expect(await eagerImports('tfjs.js')).toContain('@tensorflow/tfjs-core');
});

test('the command starts without any heavy package', async () => {
  const imports = await eagerImports(readdirSync(dist).find((file) => /^main-\w+\.js$/.test(file))!);
  expect(imports).toContain('commander');
  expect(imports.filter((name) => /tensorflow|katex|decimal|progress/.test(name))).toEqual([]);
});

test('Node.js accepts the bytecode that eval and info start from', () => {
  const program = `
    const [source, cachedData] = process.argv.slice(1).map((file) => fs.readFileSync(file));
    new vm.Script(String(source), { cachedData }).cachedDataRejected`;
  const files = ['quick.js', `quick.js.${process.version}-${process.platform}-${process.arch}`];
  const options = { cwd: dist, env: {}, encoding: 'utf8' } as const;
  expect(execFileSync(process.execPath, ['--print', program, ...files], options)).toBe('false\n');
});

test('the notices cover the bundled packages', () => {
  const notices = readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^chevrotain \S+ \(Apache-2.0\)$/m);
  expect(notices).toContain('TERMS AND CONDITIONS FOR USE');
});

test("npm's scripts use nothing that cmd.exe lacks", () => {
  const { scripts } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
  const unixOnly = /['$;`]|(?:^|&& )(?:\w+=|(?:rm|cp|mv|bash|sh|export) |\.\/)/;
  expect(Object.values<string>(scripts).filter((script) => unixOnly.test(script))).toEqual([]);
});
