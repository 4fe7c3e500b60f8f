import { childAt } from '../../../solver/case/outline.ts';
import type { Edit, KeyPath } from '../../../solver/case/problem.ts';
import { isObject } from '../../../solver/case/read.ts';

const OFFSET = /^(.*\S) ([+-]) (\d*\.?\d+(?:e-?\d+)?)$/;

/** Without the noise of arithmetic; a number that is still long is cut to a hundredth of `grain`. */
export function tidy(x: number, grain: number): number {
  const exact = Math.abs(x) < 1e-6 * grain ? 0 : Number(x.toPrecision(12));
  if (String(exact).length <= 9) return exact;
  return Number(x.toFixed(Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(grain)))))) + 0;
}

export function tidied(value: unknown, grain: number): unknown {
  if (typeof value === 'number') return tidy(value, grain);
  if (Array.isArray(value)) return value.map((part) => tidied(part, grain));
  if (!isObject(value)) return value;
  const grainOf = (key: string): number => (key === 'normal' || key === 'axis' ? 1e-4 : grain);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, tidied(part, grainOf(key))]));
}

/** An expression plus a distance. One that already ends in a distance has that changed instead. */
function offsetBy(expression: string, by: number, grain: number): string {
  const isSum = !/[?<>=&|]/.test(expression.replace(/\(.*\)/, ''));
  const [, base = isSum ? expression : `(${expression})`, sign = '+', amount = '0'] =
    (isSum && OFFSET.exec(expression)) || [];
  const total = tidy(Number(sign + amount) + by, grain);
  return total === 0 ? base : `${base} ${total > 0 ? '+' : '-'} ${Math.abs(total)}`;
}

interface Before {
  readonly written: unknown;
  readonly resolved: unknown;
}

/** The edits that bring about changes made to worked-out values. What depends on a parameter goes on doing so. */
export function editsFor(
  path: KeyPath,
  before: Before,
  changed: unknown,
  grain: number,
  parameters: ReadonlyMap<string, number>,
): Edit[] {
  const { written, resolved } = before;
  const inside = (key: string | number, part: unknown): Edit[] =>
    editsFor(
      [...path, key],
      { written: childAt(written, key), resolved: childAt(resolved, key) },
      part,
      key === 'normal' || key === 'axis' ? 1e-4 : grain,
      parameters,
    );
  if (isObject(changed) && isObject(written))
    return Object.entries(changed).flatMap(([key, part]) => inside(key, part));
  if (Array.isArray(changed) && Array.isArray(written) && Array.isArray(resolved)) {
    if (changed.length === written.length) return changed.flatMap((part, k) => inside(k, part));
    const kept = (part: unknown): unknown => written[resolved.indexOf(part)] ?? tidied(part, grain);
    return [{ path, value: changed.map(kept) }];
  }
  if (written === undefined && (changed === undefined || JSON.stringify(changed) === JSON.stringify(resolved)))
    return [];
  if (typeof changed !== 'number' || typeof resolved !== 'number') return [{ path, value: tidied(changed, grain) }];
  if (Math.abs(changed - resolved) < 1e-3 * grain) return [];
  const isParametric =
    typeof written === 'string' && written.match(/[\p{L}_][\p{L}\d_]*/gu)?.some((name) => parameters.has(name));
  return [{ path, value: isParametric ? offsetBy(written, changed - resolved, grain) : tidy(changed, grain) }];
}
