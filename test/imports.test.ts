import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { packageRoot } from '../src/platform/package-root.js';

/** The files that lead back to the first of them, if any do. */
function circleIn(imports) {
  const finished = new Set();
  const search = (file, path) => {
    if (path.includes(file)) return path.slice(path.indexOf(file));
    if (finished.has(file)) return undefined;
    finished.add(file);
    return (imports.get(file) ?? []).reduce((found, next) => found ?? search(next, [...path, file]), undefined);
  };
  return [...imports.keys()].reduce((found, file) => found ?? search(file, []), undefined);
}

test('no imports run in a circle, even those of types', () => {
  const files = ['grammar', 'src'].flatMap((top) =>
    readdirSync(join(packageRoot(), top), { recursive: true }).map((file) => join(packageRoot(), top, file)),
  );
  const importsOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']*)\.js'/g), ([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const imports = new Map(files.filter((file) => file.endsWith('.ts')).map((file) => [file, importsOf(file)]));
  expect(circleIn(imports)).toBeUndefined();

  const [model, dsl] = ['src/model/model.ts', 'src/api/dsl.ts'].map((file) => join(packageRoot(), file));
  expect(circleIn(imports.set(model, [dsl]))).toContain(dsl);
});
