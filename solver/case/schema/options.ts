import { z } from 'zod';
import { type Formula, parseFormula } from '../expression.ts';
import { short } from '../format.ts';
import { Complaint } from '../problem.ts';
import { suggest } from '../suggest.ts';

/** What the forms, the JSON Schema and the reference page show of an option. */
export interface Info {
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  /** Numerical or rarely needed: folded away in the forms. */
  readonly advanced?: boolean;
}

export interface Range {
  readonly above?: number;
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

/** What the numbers of the case being read depend on. */
export interface Scope {
  readonly parameters: ReadonlyMap<string, number>;
  readonly dimension: number;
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

export function resolveNumber(value: number | string, parameters: Scope['parameters'], range: Range = {}): number {
  const number = typeof value === 'number' ? value : (parseFormula(value, { parameters }) as number);
  if (!Number.isFinite(number))
    throw new Complaint(
      `"${value}" comes to ${number}.`,
      'Check it for a division by zero or a root of a negative number.',
    );
  const refuse = (wanted: string): never => {
    throw new Complaint(`${short(number)} is out of range.`, `Give a value ${wanted}.`);
  };
  if (range.above !== undefined && number <= range.above) refuse(`above ${range.above}`);
  if (range.min !== undefined && number < range.min) refuse(`of at least ${range.min}`);
  if (range.max !== undefined && number > range.max) refuse(`of at most ${range.max}`);
  if (range.whole && !Number.isInteger(number)) refuse('that is a whole number');
  return number;
}

type Written = number | string;

export const bareNumber = (range: Range = {}): z.ZodType<number, Written> =>
  numberOrExpression.transform(complaining((value) => resolveNumber(value, scope.parameters, range)));

const SPACE_AND_TIME = ['x', 'y', 'z', 't'];

const bareFormula = (variables: readonly string[] | 'any'): z.ZodType<Formula, Written> =>
  numberOrExpression.transform(
    complaining((value) => {
      const parsed =
        typeof value === 'number' ? value : parseFormula(value, { parameters: scope.parameters, variables });
      return typeof parsed === 'number' ? resolveNumber(value, scope.parameters) : parsed;
    }),
  );

const perAxis = <T>(part: z.ZodType<T, Written>): z.ZodType<T[], Written[]> =>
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
  described(perAxis(bareNumber()), info, 'vector');

/** A value that may vary with x, y, z and t. */
export const formula = (
  info: Info,
  variables: readonly string[] | 'any' = SPACE_AND_TIME,
): z.ZodType<Formula, Written> => described(bareFormula(variables), info, 'formula');

export const vectorFormula = (
  info: Info,
  variables: readonly string[] = SPACE_AND_TIME,
): z.ZodType<Formula[], Written[]> => described(perAxis(bareFormula(variables)), info, 'vectorFormula');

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
