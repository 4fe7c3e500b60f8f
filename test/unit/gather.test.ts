import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Indexed } from '../../solver/compute/graph/recording.ts';
import { evaluateReference } from '../../solver/compute/graph/reference.ts';
import { ParticleSet } from '../../solver/particles/particle-set.ts';
import { ENGINES, testEngine } from './helpers.ts';

async function compareGathers(options) {
  const engine = await testEngine(options);
  const [nodes, links] = ['nodes', 'links'].map((name) => new ParticleSet(engine, name, 2));
  const [value, next] = [nodes.scalar('value'), nodes.scalar('next')];
  const [end, result] = [links.scalar('end'), links.vector('result')];
  const pass = links.pass('gather', (i) => {
    const node = new Indexed(nodes, end.of(i));
    result.set(i, result.of(i).withParts([value.of(node), value.of(new Indexed(nodes, next.of(node)))]));
  });
  await engine.start();
  nodes.add(37);
  for (let k = 0; k < 37; k++) [value.values[k], next.values[k]] = [k * k + 0.5, (7 * k) % 37];
  fc.assert(
    fc.property(fc.array(fc.nat(36), { minLength: 1, maxLength: 70, size: 'max' }), (indices) => {
      links.resize(indices.length);
      end.values.set(indices);
      const { stores } = evaluateReference(pass.recording, { buffer: engine.arena.memory.buffer, lanes: engine.lanes });
      pass.run();
      expect(indices.map((_, k) => result.values[k])).toEqual(indices.map((k) => k * k + 0.5));
      for (const [column, values] of stores) expect([...column.values.slice(0, indices.length)]).toEqual([...values]);
    }),
  );
}

test.each(ENGINES)('gathers agree with the reference on $backend in $precision precision', compareGathers);

test.runIf(process.arch === 'x64')('gathers agree with the reference in AVX2', async () => {
  vi.stubEnv('SPINDRIFT_SIMD', 'avx2');
  for (const precision of ['single', 'double']) await compareGathers({ backend: 'native', precision });
});

test('a pass that writes what it gathers is refused', async () => {
  const set = new ParticleSet(await testEngine(), 'test', 2);
  const racing = () => set.pass('race', (i) => set.body.set(i, set.body.of(new Indexed(set, set.body.of(i)))));
  expect(racing).toThrow(/writes "body"/);
});
