import type { Command } from 'commander';
import { formatBytes, formatCount, formatDuration, short } from '../case/format.ts';
import { estimateSeconds } from '../case/plan.ts';
import { formatProblem, hasErrors } from '../case/problem.ts';
import type { Settings } from '../case/settings.ts';
import { examineSource, loadSource } from '../run/load-case.ts';
import { defaultThreads } from '../run/simulation.ts';
import { answer, BAD_INPUT, columns, type Outcome, withSettings } from './command.ts';
import { defaultBackend, galleryCases } from './installation.ts';
import { caseJsonSchema } from './json-schema.ts';

function listCases(): Outcome {
  const cases = galleryCases();
  return {
    json: cases,
    text: columns(cases.map(({ name, dimension, category, title }) => [name, `${dimension}D`, category, title])),
  };
}

async function checkCase(name: string, options: { set?: Settings }): Promise<Outcome> {
  const { scene, plan, problems } = examineSource(loadSource(name, options.set));
  const lines = problems.map((problem) => formatProblem(problem, name));
  if (!scene || !plan || hasErrors(problems)) {
    process.stderr.write(`${lines.join('\n')}\n`);
    return { json: { ok: false, problems }, text: '', status: BAD_INPUT };
  }
  const backend = await defaultBackend();
  const seconds = estimateSeconds(plan, backend, defaultThreads(plan));
  const bodies = scene.spec.bodies.map((body, index) => ({
    name: body.name,
    type: body.type,
    particles: plan.counts[index],
  }));
  const { particles, precision, fluid, step, steps } = plan;
  const facts = [
    ...bodies.map((body) => [body.name, `${formatCount(body.particles)} ${body.type} particles`]),
    ...(fluid ? [['Sound speed', `${short(fluid.soundSpeed)} m/s`]] : []),
    ['Time step', `about ${short(step, 2)} s, ${formatCount(steps)} steps in ${precision} precision`],
    ['Memory', `about ${formatBytes(plan.memoryBytes)}`],
    ['Run time', `roughly ${formatDuration(seconds)} (${backend})`],
  ];
  return {
    json: {
      ok: true,
      problems,
      particles,
      bodies,
      memoryBytes: Math.round(plan.memoryBytes),
      seconds,
      step,
      steps,
      precision,
      fluid,
    },
    text: [columns(facts), ...(lines.length ? lines : ['No problems found.'])].join('\n'),
  };
}

export function addCaseCommands(program: Command): void {
  answer(
    program.command('cases').description('list the gallery; a gallery name works wherever a case file does'),
    listCases,
  );
  answer(program.command('schema').description('print the JSON Schema of a case, for an editor'), () => {
    const json = caseJsonSchema();
    return { json, text: JSON.stringify(json, null, 2) };
  });
  answer(
    withSettings(program.command('check <case>').description('show problems, particle counts, memory and run time')),
    checkCase,
  );
}
