import { expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { formatPath } from '../../solver/case/problem.ts';
import { box, simulate } from './cases.ts';
import { at, reaction, rubber, structure } from './structure-cases.ts';

const problemsOf = (document) =>
  examineCase(JSON.stringify(document), new Map(), 1e10).problems.map(
    ({ path, message }) => `${formatPath(path)}: ${message}`,
  );
const end = box([-1, -1], [0, 1]);
const metal = { ...rubber, type: 'plastic', yieldStress: 1e4 };

test.each([
  [structure({ supports: [{ type: 'fixed', region: box([1, 1], [2, 2]) }] }), /supports\[0\].region: .*misses/],
  [structure({ supports: [{ type: 'roller', region: end, normal: [0, 0] }] }), /supports\[0\].normal: .*no length/],
  [structure({ supports: [{ type: 'grip', region: end, displacement: [0.01, 0] }] }), /displacement: .*jump/],
  [structure({ loads: [{ type: 'point', at: [1, 1], force: [1, 0] }] }), /loads\[0\].at: .*not on/],
  [
    structure({ loads: [{ type: 'pressure', region: box([0.09, 0.04], [0.1, 0.05]), pressure: 1 }] }),
    /misses the surface/,
  ],
  [structure({ shape: box([0, 0], [0.2, 0.01]) }), /bodies\[0\]: .*one particle thick/],
  [structure({ type: 'shell', thickness: 0.001 }, { material: metal }), /material: A shell cannot be plastic/],
  [structure({}, { material: metal, methods: { solid: { stabilisation: 'essential' } } }), /stabilisation: .*flowing/],
  [structure({}, { material: { ...metal, saturation: { stress: 1, exponent: 1 } } }), /below the yield stress/],
  [structure({}, { material: { ...rubber, poissonRatio: 0.5 } }), /poissonRatio: .*too fast to follow/],
  [structure({}, { probes: [at('far', [1, 1])] }), /probes\[2\].at: .*not on/],
  [structure({}, { probes: [at('set', [0, 0], 'plasticStrain')] }), /field: .*has no plasticStrain/],
  [structure({}, { probes: [reaction()] }), /has no supports/],
  [structure({ supports: [{ type: 'fixed', region: end }] }, { probes: [reaction('root')] }), /no support "root"/],
])('mistake %# is named before the run', (document, expected) => {
  expect(problemsOf(document)).toEqual([expect.stringMatching(expected)]);
});

test('a support that just misses every particle is refused when they are placed', async () => {
  const supports = [{ type: 'fixed', region: box([-1, -1], [-0.005, 1]) }];
  await expect(simulate(structure({ supports }))).rejects.toThrow(/supports\[0\].region.*holds no particle/);
});
