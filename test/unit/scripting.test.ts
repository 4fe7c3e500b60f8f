import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { TEMPLATES } from '../../renderer/gallery/templates.ts';
import { parseSource } from '../../solver/case/source.ts';
import {
  caseJsonSchema,
  checkCase,
  defineCase,
  galleryNames,
  InputError,
  loadCase,
  resumeRun,
  runCase,
} from '../../solver/index.ts';
import { damBreak, temporaryFolder } from './cases.ts';

const QUICK = { backend: 'wasm', threads: 1 };

test('a script builds a case, stops it, resumes it and reads its results', async () => {
  const folder = temporaryFolder();
  const stopper = new AbortController();
  const source = defineCase(damBreak(), { settings: { 'time.end': 1000 } });
  const stopped = await runCase(source, folder, {
    ...QUICK,
    signal: stopper.signal,
    onProgress: () => stopper.abort(),
  });
  expect(stopped.record.status).toBe('stopped');
  const end = stopped.record.time + 0.1;
  const run = await resumeRun(folder, { ...QUICK, end });
  expect(run.record).toMatchObject({ status: 'finished', time: end });
  expect(run.probe('sensor').pressure[0]).toBeNaN();
  expect(run.probe('totals').mass.at(-1)).toBeCloseTo(60, 0);
  expect(run.frame(-1)).toMatchObject({ count: 600, time: expect.closeTo(end, 9) });
  expect(() => run.probe('sensr')).toThrow(/"sensor"/);
  await run.writeReport(join(folder, 'report.html'));
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('600 moving particles');
});

test('a bad case rejects with its problems', async () => {
  const [source, folder] = [defineCase(damBreak({ spacing: 'H' })), join(temporaryFolder(), 'run')];
  expect(checkCase(source)).toMatchObject([{ severity: 'error', path: ['spacing'] }]);
  await expect(runCase(source, folder)).rejects.toBeInstanceOf(InputError);
  expect(existsSync(folder)).toBe(false);
});

test('the JSON Schema accepts the gallery and refuses a misspelt key', () => {
  const schema = z.fromJSONSchema(caseJsonSchema());
  for (const name of galleryNames())
    expect(
      schema.safeParse(JSON.parse(JSON.stringify(parseSource(loadCase(name).text).value))).error,
      name,
    ).toBeUndefined();
  expect(schema.safeParse(damBreak({ gravty: [0, 1] })).success).toBe(false);
});

test.each(TEMPLATES)('the template $name has no problems', (template) => {
  expect(checkCase(defineCase(template))).toEqual([]);
});
