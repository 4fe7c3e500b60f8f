import { z } from 'zod';
import { readCurve } from '../curve.ts';
import { type Formula, parseFormula } from '../expression.ts';
import { type CaseFiles, readNamedFile } from '../files.ts';
import { short } from '../format.ts';
import { Complaint } from '../problem.ts';
import { suggest } from '../suggest.ts';
import type { Kind } from '../units.ts';

/** What the forms, the JSON Schema and the reference page show of an option. */
export interface Info {
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  /** Numerical or rarely needed: folded away in the forms. */
  readonly advanced?: boolean;
  /** Offered only in this many dimensions. On a key that holds a shape, the dimension of that shape. */
  readonly dimension?: 2 | 3;
}

export interface Range {
  /** A value written with a unit must be of this one's kind. */
  readonly unit?: string;
  readonly above?: number;
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

/** What the numbers of the case being read depend on. */
export interface Scope {
  readonly parameters: ReadonlyMap<string, number>;
  readonly dimension: number;
  readonly kinds?: ReadonlyMap<string, Kind>;
  readonly files?: CaseFiles;
}

let scope: Scope = { parameters: new Map(), dimension: 2 };

/** Zod passes no context to transforms, so the scope is set around each (synchronous) parse. */
export function withScope<T>(inner: Scope, parse: () => T): T {
  const outer = scope;
  scope = inner;
  try {
    return parse();
  } finally {
    scope = outer;
  }
}

/** Zod issues have one message, so the remedy travels on a second line. */
export const issueText = (reason: string, remedy: string): string => `${reason}\n${remedy}`;

/** Adds an option's description. `widget` tells the forms what kind of value it is. */
export const described = <T extends z.ZodType>(schema: T, { label, help, ...rest }: Info & Range, widget?: string): T =>
  schema.meta({ title: label, description: help, widget, ...rest, id: undefined });

/** A transform that reports a Complaint as an issue at its own place. */
export const complaining =
  <In, Out>(convert: (value: In) => Out) =>
  (value: In, context: z.RefinementCtx): Out => {
    try {
      return convert(value);
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      context.addIssue({ code: 'custom', message: issueText(thrown.reason, thrown.remedy) });
      return z.NEVER;
    }
  };

const numberOrExpression = z.union([z.number(), z.string()], {
  error: ({ input }) =>
    input === undefined
      ? undefined
      : issueText('This must be a number.', 'Give a number, or an expression in quotes such as "2*H".'),
});

export function resolveNumber(value: Written, parameters: Scope['parameters'], range: Range = {}): number {
  const names = { parameters, kinds: scope.kinds, unit: range.unit };
  const number = typeof value === 'number' ? value : (parseFormula(value, names) as number);
  if (!Number.isFinite(number))
    throw new Complaint(
      `"${value}" comes to ${number}.`,
      'Check it for a division by zero or a root of a negative number.',
    );
  const refuse = (wanted: string): never => {
    const degrees = range.unit === 'rad' && typeof value === 'number' && Math.abs(value) > 2 * Math.PI;
    const remedy = degrees ? `Angles are in radians; for degrees write "${value} deg".` : `Give a value ${wanted}.`;
    throw new Complaint(`${short(number)} is out of range.`, remedy);
  };
  if (range.above !== undefined && number <= range.above) refuse(`above ${range.above}`);
  if (range.min !== undefined && number < range.min) refuse(`of at least ${range.min}`);
  if (range.max !== undefined && number > range.max) refuse(`of at most ${range.max}`);
  if (range.whole && !Number.isInteger(number)) refuse('that is a whole number');
  return number;
}

export type Written = number | string;

export const bareNumber = (range: Range = {}): z.ZodType<number, Written> =>
  numberOrExpression.transform(complaining((value) => resolveNumber(value, scope.parameters, range)));

/** Each row of a table over x, y or z becomes code in a pass. */
const LONGEST_PROFILE = 1000;
const SPACE_AND_TIME = ['x', 'y', 'z', 't'];

/** A column of a table file, in place of an expression. */
export interface WrittenTable {
  table: string;
  column?: number | string;
  over?: 't' | 'x' | 'y' | 'z';
  overColumn?: number | string;
  scale?: Written;
}
export type WrittenFormula = Written | WrittenTable;

const column = (label: string, help: string): z.ZodOptional<z.ZodType<Written, Written>> =>
  described(z.union([z.number(), z.string()]), { label, help }, 'column').optional();

const tableSchema = group(
  {
    table: described(z.string().min(1), { label: 'Table', help: 'A text file with columns of numbers.' }, 'file'),
    column: column('Column', 'The values: a number from 1, or a name in the header. By default 2.'),
    over: z.enum(['t', 'x', 'y', 'z']).optional(),
    overColumn: column('Against column', 'The times or positions. By default 1.'),
    scale: bareNumber().optional(),
  },
  { label: 'Table', help: 'Values between rows are interpolated; the first and last hold beyond them.' },
);

function tableFormula(written: z.output<typeof tableSchema>, variables: Variables, unit?: string): Formula {
  const { table, column = 2, over = 't', overColumn = 1, scale } = written;
  if (variables !== 'any' && !variables.includes(over))
    throw new Complaint(`This cannot vary with ${over}.`, `Set "over" to one of: ${variables.join(', ')}.`);
  if (!scope.files) return { curve: { xs: [0], ys: [0] }, over };
  const along = { column: overColumn, unit: over === 't' ? 's' : 'm' };
  const curve = readNamedFile(scope.files, table, (bytes) => readCurve(bytes, along, { column, unit }, scale));
  if (over !== 't' && curve.xs.length > LONGEST_PROFILE)
    throw new Complaint(`${table} has ${curve.xs.length} rows.`, `Give a profile at most ${LONGEST_PROFILE}.`);
  return { curve, over };
}

type Variables = readonly string[] | 'any';

function resolveFormula(value: Written, variables: Variables, unit?: string): Formula {
  const parsed = typeof value === 'number' ? value : parseFormula(value, { ...scope, variables, unit });
  return typeof parsed === 'number' ? resolveNumber(value, scope.parameters) : parsed;
}

const formulaForms = z.union([z.number(), z.string(), tableSchema], {
  error: ({ input }) =>
    input === undefined
      ? undefined
      : issueText(
          'This is not a formula.',
          'Give a number, an expression in quotes, or { "table": "file.csv", "column": 2 }.',
        ),
});

const bareFormula = (variables: Variables, unit?: string): z.ZodType<Formula, WrittenFormula> =>
  formulaForms.transform(
    complaining((value) =>
      typeof value === 'object' ? tableFormula(value, variables, unit) : resolveFormula(value, variables, unit),
    ),
  );

const perAxis = <T, In>(part: z.ZodType<T, In>): z.ZodType<T[], In[]> =>
  z.array(part).transform(
    complaining((parts) => {
      if (parts.length === scope.dimension) return parts;
      const wanted = scope.dimension === 2 ? '[x, y]' : '[x, y, z]';
      throw new Complaint(`This has ${parts.length} numbers, but the case is ${scope.dimension}D.`, `Give ${wanted}.`);
    }),
  );

/** A number, or an expression over the parameters. */
export const quantity = (info: Info & Range): z.ZodType<number, Written> =>
  described(bareNumber(info), info, 'quantity');

/** One quantity for each axis of the case. */
export const vectorQuantity = (info: Info): z.ZodType<number[], Written[]> =>
  described(perAxis(bareNumber({ unit: info.unit })), info, 'vector');

/** A value that may vary with x, y, z and t. */
export const formula = (
  info: Info,
  variables: readonly string[] | 'any' = SPACE_AND_TIME,
): z.ZodType<Formula, WrittenFormula> => described(bareFormula(variables, info.unit), info, 'formula');

export const vectorFormula = (
  info: Info,
  variables: readonly string[] = SPACE_AND_TIME,
): z.ZodType<Formula[], WrittenFormula[]> =>
  described(perAxis(bareFormula(variables, info.unit)), info, 'vectorFormula');

export const flag = (info: Info): z.ZodBoolean => described(z.boolean(), info, 'flag');

export const text = (info: Info): z.ZodString => described(z.string().max(4000), info, 'text');

export const itemName = (what: string): z.ZodString =>
  described(z.string().trim().min(1).max(80), { label: 'Name', help: `What this ${what} is called.` }, 'name');

/** The name of another part of the case. */
export const reference = (to: 'material' | 'body' | 'probe', info: Info): z.ZodString =>
  described(z.string(), info, to);

export const choice = <const T extends readonly [string, ...string[]]>(
  values: T,
  info: Info,
): z.ZodEnum<z.core.util.ToEnum<T[number]>> => described(z.enum(values), info, 'choice');

/** An object that refuses unknown keys, and suggests the nearest one. */
export function group<Shape extends z.ZodRawShape>(shape: Shape, info?: Info): z.ZodObject<Shape, z.core.$strict> {
  const schema = z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys
            .map((key) =>
              issueText(`"${key.replaceAll('\n', ' ')}" is not a key here.`, suggest(key, Object.keys(shape))),
            )
            .join('\n')
        : undefined,
  }) as z.ZodObject<Shape, z.core.$strict>;
  return info ? described(schema, info) : schema;
}

/** One alternative of a union that is told apart by `type`. */
export const variant = <const Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  info: Info,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape, z.core.$strict> =>
  group({ type: z.literal(type), ...shape }, info);
