import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveValue, readCurve } from '../../solver/case/curve.ts';
import { parseFormula, valueAt } from '../../solver/case/expression.ts';
import { Complaint } from '../../solver/case/problem.ts';
import { readUserTable } from '../../solver/case/user-table.ts';
import { Uniform } from '../../solver/compute/index.ts';
import { ParticleSet } from '../../solver/particles/particle-set.ts';
import { symbolic } from '../../solver/physics/formula.ts';
import { box, bytesOf, caseOf, examined, fluid } from './geometry-helpers.ts';
import { testEngine } from './helpers.ts';

const parameters = new Map([
  ['H', 2],
  ['h', 4],
]);
const value = (text, unit) => parseFormula(text, { parameters, unit });
const complainsOr = (read) => {
  try {
    read();
  } catch (thrown) {
    if (!(thrown instanceof Complaint && thrown.remedy)) throw thrown;
  }
};

test.each([
  ['-H^2', undefined, -4],
  ['2^3^2', undefined, 512],
  ['H > 1 ? max(1, 5, 3) : 0', undefined, 5],
  ['sum(n, 1, 4, n^2)', undefined, 30],
  ['25 mm', 'm', 0.025],
  ['1e3mm + 2 in', 'm', 1.0508],
  ['8 m/h', 'm', 2],
  ['2 kPa', 'Pa', 2000],
  ['1 g/cm³', 'kg/m³', 1000],
  ['1.5 mPa·s', 'Pa·s', 0.0015],
  ['-9.81 m/s^2', 'm/s²', -9.81],
  ['6 L/min', 'm³/s', 1e-4],
  ['3 m / 2 s', 'm/s', 1.5],
  ['sin(30 deg)', undefined, 0.5],
  ['90°', 'rad', Math.PI / 2],
  ['0,25 µm', 'm', 2.5e-7],
])('%s is worked out', (text, unit, expected) => {
  expect(value(text, unit) / expected).toBeCloseTo(1, 12);
});

test.each([
  ['2 * 3 kPa', /a pressure, but a length/],
  ['30 deg', /an angle/],
  ['1 m + 1 s', /mixes a length with a time/],
  ['2H', /Write 2\*H/],
  ['2 mmm', /not a unit/],
  ['1,500', /two ways/],
  ['process.exit(1)', /not a single arithmetic/],
  ['constructor(1)', /not a function/],
])('%s is refused as a length', (text, words) => {
  expect(() => value(text, 'm')).toThrow(words);
});

test('any expression gives a formula or a complaint', () => {
  const token = fc.constantFrom(
    ...'1 2.5 1e999 H x mm s deg ( ) , + - * / ^ ? : ! ~ [ ] " . sum( min( sqrt( $measure( pi'.split(' '),
    ' ',
  );
  const text = fc.oneof(
    fc.string(),
    fc.array(token, { maxLength: 9 }).map((tokens) => tokens.join('')),
  );
  fc.assert(
    fc.property(text, (written) =>
      complainsOr(() => valueAt(parseFormula(written, { parameters, variables: ['x'], unit: 'm' }), [1, 2])),
    ),
    { numRuns: 5000 },
  );
});

test.each([
  ['commas', 't,x\n0,1.5\n1,-2\n'],
  ['commas and spaces', 't, x\n0, 1.5\n1, -2'],
  ['semicolons and decimal commas', 't;x;\r\n0;1,5;\r\n;;\r\n1;-2;\r\n'],
  ['a title, quotes and a byte-order mark', '\ufeffRun 7, piston\n\n"t","x"\n"0","1,5"\n"1","-2"\n'],
  ['tabs and spaces under a comment', '# t\tx\n 0.0\t  1.5\n 1.0\t −2\n# end\n'],
  ['spaces and Fortran exponents', 't x\r0 0.15D+01\r1 -2E0\r'],
  ['UTF-16', new Uint8Array(Buffer.from('\ufefft\tx\n0\t1,5\n1\t-2\n', 'utf16le'))],
])('a table with %s reads as a clean one', (_, content) => {
  expect(readUserTable(typeof content === 'string' ? bytesOf(content) : content).columns).toEqual([
    { name: 't', unit: '', values: [0, 1] },
    { name: 'x', unit: '', values: [1.5, -2] },
  ]);
});

test.each([
  ['t,x\n0,1\n1,high\n', /Line 3: "high" is not a number/],
  ['t;x\n0;1,500\n1;2,250\n', /Line 2: .* decimals or thousands/],
  ['t,x\n0,1\n2,1\n1,1\n3,1\n', /Line 4: "t" turns back/],
  ['t,x [Pa]\n0,1\n', /in Pa, but a length/],
  ['nothing here', /no rows/],
])('the table %j is refused with its cause', (text, words) => {
  expect(() => readCurve(bytesOf(text), { column: 1 }, { column: 2, unit: 'm' })).toThrow(words);
});

test('any table gives a curve or a complaint', () => {
  const text = fc
    .array(fc.constantFrom(...'1 2,5 -3. t [s] " # ; , e'.split(' '), ' ', '\t', '\n', '\n'))
    .map((parts) => bytesOf(parts.join('')));
  fc.assert(
    fc.property(fc.oneof(text, fc.uint8Array()), (bytes) =>
      complainsOr(() => expect(curveValue(readCurve(bytes, { column: 1 }, { column: 2 }), 1)).not.toBeNaN()),
    ),
    { numRuns: 3000 },
  );
});

test('a table stands for a formula, in the units of its header', () => {
  const files = { 'u.csv': bytesOf('Height [mm];Speed (cm/s)\n0;0\n200;50\n') };
  const withColumn = (column) =>
    examined(caseOf([fluid(box([0, 0], [1, 1]), { velocity: [{ table: 'u.csv', column, over: 'y' }, 0] })]), files);
  const [speed] = withColumn('speed').scene.spec.bodies[0].velocity;
  expect([-1, 0.1, 5].map((y) => valueAt(speed, [0, y]))).toEqual([0, 0.25, 0.5]);
  expect(withColumn('sped').problems).toMatchObject([
    { path: ['bodies', 0, 'velocity', 0], remedy: 'Did you mean "Speed"?' },
  ]);
});

test('a compiled pass follows a table over time, and one over space', async () => {
  const curve = { xs: [0, 0, 1, 2, 2, 4], ys: [1, 1, 3, 0, 5, 6] };
  const engine = await testEngine();
  const set = new ParticleSet(engine, 'points', 2);
  const [overTime, overSpace, t] = [set.scalar('overTime'), set.scalar('overSpace'), new Uniform()];
  const pass = set.pass('tables', (i) => {
    const variables = { t: t.add(0.5), x: set.position.of(i).parts[0] };
    overTime.set(i, symbolic({ curve, over: 't' }, variables));
    overSpace.set(i, symbolic({ curve, over: 'x' }, variables));
  });
  const [places, expected] = [
    [-1, 0.5, 1.5, 2, 3, 9],
    [1, 2, 1.5, 5, 5.5, 6],
  ];
  set.add(places.length);
  set.position.arrays[0].set(places);
  await engine.start();
  for (const [k, place] of places.entries()) {
    t.value = place - 0.5;
    pass.run();
    expect([overTime.values[0], overSpace.values[k]]).toEqual([expected[k], expected[k]]);
  }
});
