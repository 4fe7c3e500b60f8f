import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { installedFile } from '../../solver/install.ts';

/** A folder may import from its own layer and those before it. */
const LAYERS = [
  ['solver/install.ts'],
  ['solver/case', 'solver/geometry'],
  ['solver/compute'],
  ['solver/particles'],
  ['solver/physics'],
  ['solver/results', 'solver/run'],
  ['solver/cli', 'solver/study', 'solver/report', 'solver/index.ts'],
  ['electron', 'renderer'],
];

const layerOf = (file) => LAYERS.findIndex((folders) => folders.some((folder) => `${file}/`.startsWith(`${folder}/`)));
const fromRoot = (path) => relative(installedFile(), path).replaceAll(sep, '/');

const imports = ['solver', 'electron', 'renderer']
  .flatMap((top) =>
    readdirSync(installedFile()).includes(top)
      ? readdirSync(installedFile(top), { recursive: true }).map((name) => installedFile(top, name))
      : [],
  )
  .filter((path) => /\.tsx?$/.test(path))
  .flatMap((path) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/(?:from |import\(?\s?)'([^']+)'/g), ([, name]) => ({
      file: fromRoot(path),
      target: name.startsWith('.') ? fromRoot(join(dirname(path), name)) : name,
    })),
  );

test('imports run one way', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ file, target }) => layerOf(file) < 0 || layerOf(target) > layerOf(file))).toEqual([]);
});

test.each([
  ['cases and geometry also run in the window', /^solver\/(case|geometry)\//, /^node:|^solver\/install/],
  ['the window has no Node.js', /^renderer\//, /^node:|^electron$/],
  ['the host and the solver know nothing of Electron or React', /^(electron\/host|solver)\//, /^(electron|react)$/],
])('%s', (_, files, forbidden) => {
  expect(imports.filter(({ file, target }) => files.test(file) && forbidden.test(target))).toEqual([]);
});
