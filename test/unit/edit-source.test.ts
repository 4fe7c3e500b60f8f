import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editSource, formatJson, renameKey } from '../../solver/case/edit-source.ts';
import { parseSource } from '../../solver/case/source.ts';

const HAND_WRITTEN = `{
  // The tank of the first trial
  "parameters": { "H": 0.3 /* measured */ },
  "spacing": "H/40", // coarse
  "bodies": [
    { "name": "a", "shape": { "type": "box", "max": ["2*H", /* level */ "H"] } }, // water
    { "name": "b" } // steel
  ],
  "probes": []
}`;
const comments = (text) => text.match(/\/\/.*|\/\*.*?\*\//g);

test.each([
  [
    'append to a list',
    { path: ['bodies', 2], value: { name: 'c' } },
    '{ "name": "b" }, // steel\n    { "name": "c" }\n',
  ],
  ['fill an empty list', { path: ['probes', 0], value: { name: 'p' } }, '"probes": [\n    { "name": "p" }\n  ]'],
  ['remove the last item', { path: ['bodies', 1], value: undefined }, '} } // water\n    // steel\n'],
  ['remove a key', { path: ['spacing'], value: undefined }, '},\n  // coarse\n'],
  ['make missing parents', { path: ['time', 'end'], value: 2 }, '[],\n  "time": { "end": 2 }\n}'],
  [
    'change part of a value',
    { path: ['bodies', 0, 'shape'], value: { type: 'box', max: [1, 'H'] } },
    '[1, /* level */',
  ],
])('%s, keeping every comment', (_, edit, expected) => {
  const text = editSource(HAND_WRITTEN, [edit]);
  expect(text).toContain(expected);
  expect(comments(text)).toEqual(comments(HAND_WRITTEN));
  expect(parseSource(text).problems).toEqual([]);
});

test('a line that an addition would overfill is broken up', () => {
  const long = 'x'.repeat(60);
  const text = editSource(`{\n  "materials": { "a": "${long}" }\n}`, [{ path: ['materials', 'b'], value: long }]);
  expect(text).toBe(`{\n  "materials": {\n    "a": "${long}",\n    "b": "${long}"\n  }\n}`);
});

test('line endings and the place of a renamed key are kept', () => {
  const text = editSource(HAND_WRITTEN.replaceAll('\n', '\r\n'), [{ path: ['probes', 0], value: { name: 'p' } }]);
  expect(text).not.toMatch(/[^\r]\n/);
  expect(renameKey(HAND_WRITTEN, ['parameters', 'H'], 'depth')).toContain('{ "depth": 0.3 /* measured */ }');
});

test('any edit of any layout gives the value that editing the data would', () => {
  const key = fc.constantFrom('a', 'b', 'type', 'x y');
  const { object, value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.nat(9), fc.string(), fc.array(tie('value'), { maxLength: 3 }), tie('object')),
    object: fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  }));
  const layouts = fc.constantFrom(JSON.stringify, formatJson, (data) =>
    JSON.stringify(data, null, 2).replace(/(?<![,[{])\n/g, ', // note\n'),
  );
  const places = (data, path = []) =>
    typeof data === 'object'
      ? [
          [...path, Array.isArray(data) ? data.length : 'new'],
          ...Object.entries(data).flatMap(([name, item]) => {
            const inner = [...path, Array.isArray(data) ? Number(name) : name];
            return [inner, ...places(item, inner)];
          }),
        ]
      : [];
  fc.assert(
    fc.property(object, layouts, fc.nat(), fc.option(value, { nil: undefined }), (data, layout, pick, next) => {
      const path = places(data)[pick % places(data).length];
      const expected = structuredClone(data);
      const parent = path.slice(0, -1).reduce((inner, step) => inner[step], expected);
      if (next !== undefined) parent[path.at(-1)] = next;
      else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
      else delete parent[path.at(-1)];
      expect(parseSource(editSource(layout(data), [{ path, value: next }])).value).toEqual(expected);
    }),
    { seed: 7, numRuns: 1500 },
  );
});
