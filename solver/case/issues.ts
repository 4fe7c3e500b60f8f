import type { z } from 'zod';
import { error, type KeyPath, type Problem } from './problem.ts';
import { issueText } from './schema/options.ts';
import { suggest } from './suggest.ts';

const KINDS: Record<string, string> = {
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
  string: 'text in quotes',
  boolean: 'true or false',
};

const MISSING = issueText('This is missing.', 'Add it.');

function unknownChoice(value: unknown, choices: readonly unknown[]): string {
  const names = choices.map(String);
  if (value === undefined) return issueText('This is missing.', `Add it, as one of: ${names.join(', ')}.`);
  const shown = JSON.stringify(value).slice(0, 60);
  if (typeof value === 'string' && names.includes(value)) return issueText(`${shown} is text.`, 'Remove the quotes.');
  return issueText(
    `${shown} is not a choice here.`,
    typeof value === 'string' ? suggest(value, names) : `Use one of: ${names.join(', ')}.`,
  );
}

/** Words zod's findings as a cause and a remedy. */
export const wordIssue: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === 'invalid_value') return unknownChoice(issue.input, issue.values);
  if (issue.input === undefined) return MISSING;
  if (issue.code === 'invalid_union' && issue.discriminator) {
    const choices = (issue.inst as z.ZodDiscriminatedUnion)._zod.propValues?.[issue.discriminator] ?? [];
    return unknownChoice((issue.input as Record<string, unknown>)[issue.discriminator], [...choices]);
  }
  if (issue.code === 'invalid_type')
    return issueText('This is the wrong kind of value.', `Give ${KINDS[issue.expected] ?? issue.expected}.`);
  const items = issue.origin === 'string' ? 'characters' : 'items';
  if (issue.code === 'too_big') return issueText(`This has too many ${items}.`, `Give at most ${issue.maximum}.`);
  if (issue.code === 'too_small') return issueText(`This has too few ${items}.`, `Give at least ${issue.minimum}.`);
  return undefined;
};

/** Unknown keys come first: a misspelt key also shows up as a missing one. */
export function problemsOf(issues: readonly z.core.$ZodIssue[]): Problem[] {
  const isUnknown = (issue: z.core.$ZodIssue): boolean => issue.code === 'unrecognized_keys';
  return [...issues.filter(isUnknown), ...issues.filter((issue) => !isUnknown(issue))].flatMap((issue) => {
    const path = issue.path as KeyPath;
    const lines = issue.message.split('\n');
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key, k) => error([...path, key], lines[2 * k], lines[2 * k + 1]));
    if (lines.length === 1) return [error(path, `${lines[0]}.`, 'See the case reference.')];
    return [error(path, lines.slice(0, -1).join(' '), lines[lines.length - 1])];
  });
}
