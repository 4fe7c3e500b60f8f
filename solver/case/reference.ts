import { FUNCTIONS } from './expression.ts';
import { METHOD_PRESETS } from './library.ts';
import { alternativesOf, choicesOf, fieldsOf, isGroup, isList, itemOf, type Option, optionOf } from './outline.ts';
import { caseSchema } from './schema/case.ts';

const KINDS: Readonly<Record<string, string>> = {
  quantity: 'number',
  vectorFormula: 'vector of formulas',
  flag: '`true`, `false`',
  name: 'text',
  material: 'name of a material',
  body: 'name of a body',
  probe: 'name of a probe',
  interval: '[start, end]',
  pairs: 'list of [a, b]',
  parameters: 'numbers by name',
  settings: 'values by name',
};

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;
const row = (cells: readonly string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head: readonly string[], rows: readonly string[][]): string =>
  [row(head), `|${'---|'.repeat(head.length)}`, ...rows.map(row)].join('\n');
const anchor = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');

function rangeOf({ above, min, max, whole }: Option): string[] {
  const limits = { '>': above, '≥': min, '≤': max };
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return [...(whole ? ['whole'] : []), ...given.map(([sign, limit]) => `${sign} ${limit}`)];
}

function defaultOf({ optional, fallback }: Option): string {
  if (!optional) return 'required';
  const isEmpty = typeof fallback === 'object' && Object.keys(fallback ?? {}).length === 0;
  return fallback === undefined || isEmpty ? '' : code(fallback);
}

/** Gives each group and union of the schema one section, however often it is used. */
class Sections {
  private readonly titles = new Map<string, string>();
  private readonly waiting: { title: string; option: Option }[] = [];

  linkTo(option: Option, label: string): string {
    const members = alternativesOf(option).filter(isGroup);
    const signature = JSON.stringify(members.map((member) => fieldsOf(member).map(([key, { help }]) => [key, help])));
    let title = this.titles.get(signature);
    if (!title) {
      const name = option.widget === 'shape' ? 'Shapes' : label;
      title = name;
      for (let count = 2; [...this.titles.values()].includes(title); count++) title = `${name} ${count}`;
      this.titles.set(signature, title);
      this.waiting.push({ title, option });
    }
    return `[${title}](#${anchor(title)})`;
  }

  /** Writing a section can add more to write. */
  *all(): Generator<string> {
    for (const { title, option } of this.waiting) {
      yield `## ${title}`;
      const members = alternativesOf(option).filter(isGroup);
      if (members.length === 1 && isGroup(option)) yield this.keys(fieldsOf(option));
      else yield* this.variants(members);
    }
  }

  private *variants(members: readonly Option[]): Generator<string> {
    const shared = fieldsOf(members[0]).filter(
      ([key, { schema }]) =>
        members.length > 1 && members.every((member) => new Map(fieldsOf(member)).get(key)?.schema === schema),
    );
    if (shared.length > 0) yield* ['Every type has:', this.keys(shared)];
    for (const member of members) {
      const fields = new Map(fieldsOf(member));
      const tag = fields.get('type');
      yield `### ${member.label ?? 'As an object'}${tag ? `: \`"type": ${JSON.stringify(choicesOf(tag)[0])}\`` : ''}`;
      if (member.help) yield member.help;
      const own = [...fields].filter(([key]) => key !== 'type' && !shared.some(([name]) => name === key));
      if (own.length > 0) yield this.keys(own);
    }
  }

  private keys(fields: readonly [string, Option][]): string {
    const rows = fields
      .filter(([key]) => key !== '$schema')
      .map(([key, option]) => [
        `\`${key}\``,
        [this.kindOf(option, option.label ?? key), ...rangeOf(option)].join(', '),
        option.unit ?? '',
        defaultOf(option),
        option.help ?? '',
      ]);
    return table(['Key', 'Value', 'Unit', 'Default', 'Meaning'], rows);
  }

  private kindOf(option: Option, label: string): string {
    const members = alternativesOf(option);
    if (members.every(isGroup)) return this.linkTo(option, label);
    if (members.some(isGroup)) return `number, formula or ${this.linkTo(option, label)}`;
    if (choicesOf(option).length > 0) return choicesOf(option).map(code).join(', ');
    if (option.widget && KINDS[option.widget]) return KINDS[option.widget];
    if (option.core.type === 'tuple') return `pair, each the ${this.kindOf(itemOf(option) as Option, label)}`;
    const item = itemOf(option);
    if (!item || option.widget === 'vector') return option.widget ?? 'number';
    return isList(option) ? `list of ${this.kindOf(item, label)}` : `${this.kindOf(item, label)} by name`;
  }
}

/** The text of docs/case-reference.md. */
export function caseReference(): string {
  const sections = new Sections();
  sections.linkTo(optionOf(caseSchema), 'The case');
  const functions = Object.keys(FUNCTIONS).filter((name) => /\w/.test(name));
  const parts = [
    '# Case reference',
    '<!-- Generated from solver/case/schema. To renew it: npx vitest run test/unit/reference.test.ts -u -->',
    'A case is a JSON file in SI units; comments and trailing commas are allowed. Files are named relative to it.',
    table(
      ['Value', 'Written as'],
      [
        ['number', '`0.3`, or an expression over `parameters`, with units if you like: `"2*H"`, `"25 mm"`'],
        ['vector', 'One number for each axis: `[0, -9.81]`'],
        ['formula', 'An expression that may also use `x`, `y`, `z` and `t`: `"min(t, 1) * 6*y*(0.6 - y)"`'],
      ],
    ),
    `Expressions know \`+ - * / % ^\`, comparisons, \`pi\`, \`sum(n, first, last, term)\` and ${functions.map((name) => `\`${name}\``).join(', ')}.`,
    ...sections.all(),
    '## Method presets',
    'The workbench offers these sets of options under Methods.',
    table(
      ['Preset', 'Use it for', 'Key', 'Options'],
      METHOD_PRESETS.map(({ label, use, physics, options }) => [label, use, `\`methods.${physics}\``, code(options)]),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
