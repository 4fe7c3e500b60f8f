import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { readCase } from '../../solver/case/read.ts';
import { applySettings } from '../../solver/case/settings.ts';
import { freezeCase } from '../../solver/run/freeze.ts';
import { loadSource, requireReady } from '../../solver/run/load-case.ts';
import { spindrift, temporaryFolder } from './cases.ts';
import { binaryStl, box, caseOf, fluid, tank, trianglesOf, wall } from './geometry-helpers.ts';

const DAM_BREAK = `{
  "format": 1, "name": "Dam break", "dimension": 2, // a comment
  "parameters": { "H": 0.3 }, "spacing": "H/40", "gravity": [0, -9.81],
  "time": { "end": 1.5, "frameEvery": 0.02, "probeEvery": 0.002, },
  "materials": { "water": { "type": "fluid", "density": 997, "viscosity": 0.00089 } },
  "bodies": [
    { "name": "column", "type": "fluid", "material": "water", "shape": { "type": "box", "min": [0, 0], "max": ["2*H", "H"] } },
    { "name": "tank", "type": "wall", "wetted": "inside", "shape": { "type": "box", "min": [0, 0], "max": [1.61, 0.9] } }
  ],
  "probes": [{ "name": "sensor", "type": "point", "at": [1.61, 0.03], "field": "pressure" }]
}`;
const examine = (text) => examineCase(text, new Map(), 8e9);

test('a case with comments, trailing commas and expressions is read', () => {
  const { scene, plan, problems } = examine(DAM_BREAK);
  expect(problems).toEqual([]);
  expect([scene.spec.spacing, scene.shapes[0].bounds.max, plan.counts[0]]).toEqual([0.0075, [0.6, 0.3], 3200]);
});

test.each([
  ['"spacing"', '"spaceing"', 'spaceing', 3, /Did you mean "spacing"/],
  ['"H/40"', '"h/40"', 'spacing', 3, /"h" is not a parameter.*"H"/],
  ['"H/40"', '"H/0"', 'spacing', 3, /division by zero/],
  ['"H/40"', '"5 kPa"', 'spacing', 3, /a pressure, but a length/],
  ['"H": 0.3', '"H": "2*G", "G": "H"', 'parameters.H', 3, /H → G → H/],
  ['"H": 0.3', '"H": "3 s"', 'bodies.0.shape.max.1', 7, /a time, but a length/],
  ['[0, -9.81]', '[0, 0, -9.81]', 'gravity', 3, /Give \[x, y\]/],
  ['"end": 1.5, ', '', 'time.end', 4, /missing/],
  ['"end": 1.5', '"end": 1.5, "end": 2', 'time.end', 4, /given twice/],
  ['997', '-1', 'materials.water.density', 5, /above 0/],
  ['"material": "water"', '"material": "watr"', 'bodies.0.material', 7, /Did you mean "water"/],
  ['"wall"', '"Wall"', 'bodies.1.type', 8, /Did you mean "wall"/],
  ['"format": 1', '"format": 99', 'format', 2, /Update Spindrift/],
  ['0.9] }', '0.9 }', '', 8, /not valid JSON/],
])('%s written as %s is refused with its key, line and remedy', (good, bad, key, line, words) => {
  const [problem] = examine(DAM_BREAK.replace(good, bad)).problems;
  expect([problem.severity, problem.path.join('.'), problem.line]).toEqual(['error', key, line]);
  expect(`${problem.message} ${problem.remedy}`).toMatch(words);
});

test.each([
  ['size', ' '.repeat(3e6), /larger than the limit/],
  ['nesting', '['.repeat(1e5), /nested more than/],
  ['particles', DAM_BREAK.replace('H/40', '1e-9'), /memory/],
  ['frames', DAM_BREAK.replace('0.02,', '1e-12,'), /limit of 100,000/],
  ['terms', DAM_BREAK.replace('H/40', 'sum(a, 1, 999, sum(b, 1, 999, sum(c, 1, 999, 1)))'), /too long/],
])('the limit on %s refuses before anything is allocated', (_, text, words) => {
  expect(examine(text).problems[0].message).toMatch(words);
});

test('settings reach parameters and named bodies, and keep comments', () => {
  const text = applySettings(DAM_BREAK, { H: '20 cm', 'bodies.tank.slip': true });
  expect(readCase(text).spec).toMatchObject({ spacing: 0.005, bodies: [{}, { slip: true }] });
  expect(text).toContain('// a comment');
  expect(() => applySettings(DAM_BREAK, { h: 1 })).toThrow(/Did you mean "H"/);
});

test('any damage to a case gives a plan, or problems that each have a remedy', () => {
  const tokens = DAM_BREAK.match(/"[^"]*"|[-\d.]+|\s+|./g);
  const extremes = fc.constantFrom('0', '-1', '1e308', '1e-308', '1e999', '"__proto__"', '"constructor"', '""');
  const change = fc.tuple(
    fc.nat(tokens.length - 1),
    fc.oneof(fc.json({ maxDepth: 2 }), fc.string(), extremes, fc.constantFrom(...tokens)),
  );
  fc.assert(
    fc.property(change, ([at, token]) => {
      const { plan, problems } = examine(tokens.with(at, token).join(''));
      expect(plan ?? problems[0]).toBeDefined();
      for (const { message, remedy } of problems) expect(message && remedy).toBeTruthy();
    }),
    { numRuns: 600 },
  );
});

test('a case in UTF-16 finds a file with spaces and accents, and a run folder keeps a copy', () => {
  const [folder, run] = [temporaryFolder(), temporaryFolder()];
  writeFileSync(join(folder, 'Pièce 1.STL'), binaryStl(trianglesOf(box([400, 400, 0], [600, 600, 300]))));
  const all = box([0, 0, 0], [1, 1, 1]);
  const document = caseOf([fluid(all), tank(all), wall({ type: 'file', file: '.\\Pièce 1.STL', units: 'mm' })], {
    dimension: 3,
  });
  writeFileSync(join(folder, 'a.json'), Buffer.from(`\ufeff${JSON.stringify(document)}`, 'utf16le'));
  freezeCase(run, loadSource(join(folder, 'a.json')));
  expect(readdirSync(join(run, 'files'))).toEqual(['Pièce 1.STL']);
  expect(requireReady(loadSource(run)).scene.shapes[2].bounds.max[2]).toBeCloseTo(0.3, 9);

  const facts = JSON.parse(spindrift('inspect', join(folder, 'Pièce 1.STL'), '--json').stdout);
  expect(facts).toMatchObject({ triangles: 12, min: [400, 400, 0], max: [600, 600, 300], closed: true });
  writeFileSync(join(folder, 'cut.stl'), readFileSync(join(folder, 'Pièce 1.STL')).subarray(0, 300));
  expect(spindrift('inspect', join(folder, 'cut.stl'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cut.stl: The file is cut short/),
  });
});
