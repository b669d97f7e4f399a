// Installs the last commit as users do. It needs the npm registry, so only .ci/run includes it:
//   npm run test:package
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { packageRoot } from '../../src/platform/package-root.js';
import { codeBlocks, examplesOf } from '../docs/pages.js';
import { chromiumPath, launchChromium } from './chromium.js';

const INSTALL_TIME = 600_000;
const NPM_FLAGS = ['--no-audit', '--no-fund', '--prefer-offline'];
const root = packageRoot();
const scratch = mkdtempSync(join(tmpdir(), 'cutegrad-package-'));
const clone = join(scratch, 'clone');
/** Has git take the clone, with its sif/ folder, for the repository of CUTEst. */
const FETCH_FROM_CLONE = {
  GIT_CONFIG_COUNT: '1',
  GIT_CONFIG_KEY_0: `url.${pathToFileURL(clone).href}.insteadOf`,
  GIT_CONFIG_VALUE_0: 'https://github.com/ralna/SIF',
};
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 10));

function run(cwd: string, command: string, ...args: string[]) {
  // `npm test` describes this checkout in variables that would mislead an npm run elsewhere.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local_prefix)/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ...FETCH_FROM_CLONE,
    MASTSIF: '',
    CUTEGRAD_CACHE: join(scratch, 'cache'),
  };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: INSTALL_TIME });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Offline, so that npx can never turn to the registry for a package of the same name. */
function cutegrad(cwd: string, ...args: string[]) {
  return run(cwd, 'npx', '--offline', 'cutegrad', ...args);
}

function expectWorkingCommand(cwd: string) {
  const result = JSON.parse(cutegrad(cwd, 'eval', 'ROSENBR', '--json'));
  expect([result.f, ...result.g]).toEqual(near(24.2, -215.6, -88));
}

function createProject(name: string, dependency: string) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run(project, 'npm', 'install', ...NPM_FLAGS, dependency);
  return project;
}

/** With no @types packages and no skipLibCheck. */
function compile(project: string, file: string, options: object) {
  const compilerOptions = { strict: true, target: 'es2022', types: [], ...options };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  run(project, process.execPath, join(root, 'node_modules/typescript/bin/tsc'));
}

beforeAll(() => {
  run(scratch, 'git', 'clone', '--quiet', '--', root, clone);
  run(clone, 'npm', 'ci', ...NPM_FLAGS);
}, INSTALL_TIME);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), INSTALL_TIME);

test('npx cutegrad works in a fresh clone after npm ci', () => expectWorkingCommand(clone));

test(
  'it installs from a git URL',
  () => expectWorkingCommand(createProject('from-git', `git+${pathToFileURL(clone).href}`)),
  INSTALL_TIME,
);

describe('installed from npm pack', () => {
  let project: string;

  beforeAll(() => {
    const tarball = run(clone, 'npm', 'pack', '--pack-destination', scratch).trim().split('\n').at(-1)!;
    project = createProject('from-tarball', join(scratch, tarball));
    cpSync(join(root, 'test/package/consumer'), project, { recursive: true });
  }, INSTALL_TIME);

  test('the command works', () => expectWorkingCommand(project));

  test('it brings neither Chevrotain nor tfjs-layers', () => {
    const isInstalled = (name: string) => existsSync(join(project, 'node_modules', name));
    expect(['commander', 'chevrotain', '@tensorflow/tfjs-layers'].filter(isInstalled)).toEqual(['commander']);
  });

  test('the licences come with it', () => {
    expect(readFileSync(join(project, 'node_modules/cutegrad/LICENSE'), 'utf8')).toContain('MIT License');
    expect(readFileSync(join(project, 'node_modules/cutegrad/dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toContain(
      'Apache',
    );
  });

  test('the commands that need more files than the bundle find them', () => {
    expect(cutegrad(project, 'check', 'ROSENBR')).toContain('ROSENBR');
    for (const target of ['python', 'matlab', 'julia', 'sif']) {
      expect(cutegrad(project, 'export', 'ROSENBR', '--to', target)).toContain('ROSENBR');
    }
    cutegrad(project, 'report', 'ROSENBR', '--out', 'page.html');
    expect(existsSync(join(project, 'page.html'))).toBe(true);

    writeFileSync(join(project, 'idle.js'), 'export default (problem) => ({ x: problem.x0 });');
    cutegrad(project, 'run', 'idle.js', 'ROSENBR', '--out', 'results.jsonl');
    expect(readFileSync(join(project, 'results.jsonl'), 'utf8')).toMatch(/"f":24\.(2|1999)/);
  });

  test(
    "the README's commands and first example work there",
    () => {
      const lines = codeBlocks('README.md')
        .filter(({ language, code }) => language === 'sh' && !code.startsWith('npm ci'))
        .flatMap(({ code }) => code.trim().split('\n'));
      for (const line of lines) {
        const [program, ...args] = line.replace(/ +#.*/, '').split(/ +/);
        expect(['npm', 'npx']).toContain(program);
        run(project, program, ...(program === 'npx' ? ['--offline', ...args] : [...args, ...NPM_FLAGS]));
      }
      expect(readFileSync(join(project, 'nlopt.jsonl'), 'utf8')).toMatch(/"f":17\.014/);
      expect(readFileSync(join(project, 'profiles.html'), 'utf8')).toContain('nlopt');

      writeFileSync(join(project, 'first.js'), examplesOf('README.md')[0].code);
      expect(run(project, process.execPath, 'first.js')).toMatch(/^optimal 0\.7864/);
    },
    INSTALL_TIME,
  );

  test('a strict TypeScript program compiles and runs, with all three entry points', () => {
    compile(project, 'node.ts', { module: 'nodenext', lib: ['es2022'] });
    expect(JSON.parse(run(project, process.execPath, 'node.js'))).toEqual({
      gradient: near(-215.6, -88),
      byTensors: near(-215.6, -88),
      toThreeDigits: '24.2',
      n: 2,
      adapter: 'function',
      refused: true,
    });
  });

  test('a strict TypeScript page compiles under the browser condition', () => {
    const options = { module: 'esnext', moduleResolution: 'bundler', customConditions: ['browser'], noEmit: true };
    expect(() => compile(project, 'page.ts', options)).not.toThrow();
  });

  (chromiumPath ? test : test.skip)('the bundled page runs in Chromium (skipped if there is none)', async () => {
    const [bundle] = buildSync({ entryPoints: [join(project, 'page.ts')], bundle: true, write: false }).outputFiles;
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.setContent('<pre></pre>');
      const sif = readFileSync(join(root, 'sif/ROSENBR.SIF'), 'utf8');
      await page.locator('pre').evaluate((element, text) => (element.textContent = text), sif);
      await page.addScriptTag({ content: bundle.text });

      expect(errors).toEqual([]);
      const hessian = near(1330, 480, 480, 200);
      const result = JSON.parse((await page.textContent('output'))!);
      expect(result).toEqual({ fromSif: hessian, fromDsl: hessian, toThreeDigits: '24.2', findings: 0 });
    } finally {
      await browser.close();
    }
  });
});
