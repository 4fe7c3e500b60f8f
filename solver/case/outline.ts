import { z } from 'zod';
import type { KeyPath } from './problem.ts';
import { isObject } from './read.ts';
import { caseSchema } from './schema/case.ts';
import type { Range } from './schema/options.ts';

/** A part of the schema with its wrappers taken off: what the forms and the reference page are made from. */
export interface Option extends Range {
  readonly schema: z.ZodType;
  readonly core: z.ZodType;
  readonly label?: string;
  readonly help?: string;
  readonly unit?: string;
  readonly advanced?: boolean;
  readonly widget?: string;
  readonly dimension?: number;
  readonly optional: boolean;
  /** The value that is used if the key is left out. */
  readonly fallback?: unknown;
}

function inside(schema: z.ZodType): z.ZodType | undefined {
  if (schema instanceof z.ZodPipe) return (schema.in instanceof z.ZodTransform ? schema.out : schema.in) as z.ZodType;
  if (schema instanceof z.ZodLazy) return schema.unwrap() as z.ZodType;
  return (schema.def as { innerType?: z.ZodType }).innerType;
}

const described = new WeakMap<z.ZodType, Option>();

export function optionOf(schema: z.ZodType): Option {
  const known = described.get(schema);
  if (known) return known;
  const inner = inside(schema);
  const { title, description, ...meta } = schema.meta() ?? {};
  const hasFallback = schema instanceof z.ZodPrefault || schema instanceof z.ZodDefault;
  const own = {
    ...meta,
    schema,
    label: title,
    help: description,
    optional: hasFallback || schema instanceof z.ZodOptional || undefined,
    fallback: hasFallback ? schema.def.defaultValue : undefined,
  };
  const option = {
    ...(inner ? optionOf(inner) : { core: schema, optional: false }),
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
  } as Option;
  described.set(schema, option);
  return option;
}

export const isGroup = ({ core }: Option): boolean => core instanceof z.ZodObject;
export const isList = ({ core }: Option): boolean => core instanceof z.ZodArray;
export const isRecord = ({ core }: Option): boolean => core instanceof z.ZodRecord;

/** The keys of a group. */
export const fieldsOf = ({ core }: Option): [string, Option][] =>
  core instanceof z.ZodObject ? Object.entries(core.shape).map(([key, schema]) => [key, optionOf(schema)]) : [];

/** What a list, a pair or a record holds. */
export function itemOf({ core }: Option): Option | undefined {
  if (core instanceof z.ZodArray) return optionOf(core.element as z.ZodType);
  if (core instanceof z.ZodTuple) return optionOf(core.def.items[0] as z.ZodType);
  return core instanceof z.ZodRecord ? optionOf(core.valueType as z.ZodType) : undefined;
}

export function choicesOf({ core }: Option): (string | number)[] {
  if (core instanceof z.ZodEnum) return core.options;
  return core instanceof z.ZodLiteral ? ([...core.values] as (string | number)[]) : [];
}

/** The members of a union, with those of unions inside it. */
export const alternativesOf = (option: Option): Option[] =>
  option.core instanceof z.ZodUnion
    ? (option.core.options as z.ZodType[]).map(optionOf).flatMap(alternativesOf)
    : [option];

/** The members of a union that is told apart by `type`. */
export function variantsOf(option: Option): Map<string, Option> {
  if (!(option.core instanceof z.ZodDiscriminatedUnion)) return new Map();
  return new Map(
    alternativesOf(option).flatMap((variant) => {
      const tag = fieldsOf(variant).find(([key]) => key === 'type');
      return tag ? choicesOf(tag[1]).map((type): [string, Option] => [String(type), variant]) : [];
    }),
  );
}

/** The member of a union that a written value belongs to; any other option is returned as it is. */
export const narrowed = (option: Option, value: unknown): Option =>
  (isObject(value) && variantsOf(option).get(String(value.type))) || option;

export const childAt = (value: unknown, key: string | number): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    ? (value as Record<string | number, unknown>)[key]
    : undefined;

export const writtenAt = (document: unknown, path: KeyPath): unknown => path.reduce(childAt, document);

/** The option at a place in a written case. */
export function optionAt(document: unknown, path: KeyPath): Option | undefined {
  if (path.length === 0) return optionOf(caseSchema);
  const above = path.slice(0, -1);
  const parent = optionAt(document, above);
  if (!parent) return undefined;
  return itemOf(parent) ?? new Map(fieldsOf(narrowed(parent, writtenAt(document, above)))).get(String(path.at(-1)));
}

/** Visits every written value that the schema knows, parents first. */
export function* walk(
  value: unknown,
  option = optionOf(caseSchema),
  path: KeyPath = [],
): Generator<{ path: KeyPath; option: Option; value: unknown }> {
  yield { path, option, value };
  if (typeof value !== 'object' || value === null) return;
  const fields = new Map(alternativesOf(narrowed(option, value)).flatMap(fieldsOf));
  for (const [key, child] of Object.entries(value)) {
    const inner = itemOf(option) ?? fields.get(key);
    if (inner) yield* walk(child, inner, [...path, Array.isArray(value) ? Number(key) : key]);
  }
}
