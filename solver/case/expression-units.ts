import type jsep from 'jsep';
import { Complaint } from './problem.ts';
import { suggest } from './suggest.ts';
import { type Kind, kindName, leadingUnit, PLAIN, productKind, sameKind, UNIT_NAMES } from './units.ts';

/** A number with a unit is handed to the parser as a call of this, with its SI value and the powers of its kind. */
export const MEASURE = '$measure';

const NUMBER_THEN_NAME = /(?<![\p{L}\d_.$])((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?!e[-+]?\d)(\s*)([\p{L}°]+)/iu;

/** A lone number may have a decimal comma, unless that could as well separate thousands. */
function withDecimalPoint(text: string): string {
  const [, whole, fraction, rest] = /^\s*([-+]?\d+),(\d+)([^,()]*)$/.exec(text) ?? [];
  if (whole === undefined) return text;
  if (fraction.length === 3 && /^[-+]?[1-9]\d{0,2}$/.test(whole))
    throw new Complaint(
      `"${whole},${fraction}" can be read in two ways.`,
      `Write ${whole}.${fraction} or ${whole}${fraction}.`,
    );
  return `${whole}.${fraction}${rest}`;
}

/** Rewrites each number that has a unit as a call of MEASURE. `isTaken` tells the names of parameters and variables. */
export function markUnits(written: string, isTaken: (name: string) => boolean): string {
  let rest = withDecimalPoint(written.replaceAll('−', '-').replace(/\s/g, ' '));
  let done = '';
  for (let match = NUMBER_THEN_NAME.exec(rest); match; match = NUMBER_THEN_NAME.exec(rest)) {
    const [, number, gap, name] = match;
    const after = rest.slice(match.index + number.length + gap.length);
    const unit = leadingUnit(after, isTaken);
    if (isTaken(name) && (!unit || !gap))
      throw new Complaint(`"${number}${gap}${name}" lacks an operator.`, `Write ${number}*${name}.`);
    if (!unit) throw new Complaint(`"${name}" is not a unit.`, `${suggest(name, UNIT_NAMES)} To multiply, write *.`);
    // Rounded so that 9 mm is exactly 0.009; angles keep all their digits.
    const exact = Number((Number(number) * unit.factor).toPrecision(sameKind(unit.kind, PLAIN) ? 17 : 15));
    done += `${rest.slice(0, match.index)}${MEASURE}(${Math.min(exact, Number.MAX_VALUE)}, "${unit.kind}")`;
    rest = after.slice(unit.length);
  }
  return done + rest;
}

function common(kinds: readonly (Kind | undefined)[]): Kind | undefined {
  const [first, ...others] = kinds.filter((kind) => kind !== undefined);
  const odd = others.find((kind) => !sameKind(kind, first));
  if (odd) throw new Complaint(`This mixes ${kindName(first)} with ${kindName(odd)}.`, 'Check its units.');
  return first;
}

/**
 * What an expression measures, where its units make that certain. A bare number is in SI units of any kind, so
 * 9810*depth may be a pressure; only beside a written unit, as in 2 * 25 mm, is it taken for a plain factor.
 */
export function kindOf(node: jsep.Expression, ofParameters: ReadonlyMap<string, Kind> | undefined): Kind | undefined {
  const inner = (child: unknown): Kind | undefined => kindOf(child as jsep.Expression, ofParameters);
  if (node.type === 'Identifier') return ofParameters?.get(node.name as string);
  if (node.type === 'Brackets') return inner(node.inner);
  if (node.type === 'UnaryExpression') return node.operator === '!' ? undefined : inner(node.argument);
  if (node.type === 'ConditionalExpression') return common([node.consequent, node.alternate].map(inner));
  if (node.type === 'CallExpression') {
    const { callee, arguments: operands } = node as jsep.CallExpression;
    if (callee.name === MEASURE) return String(operands[1].value).split(',').map(Number);
    const kinds = operands.map(inner);
    if (callee.name === 'sqrt') return kinds[0] && productKind(PLAIN, kinds[0], 0.5);
    return ['min', 'max', 'abs', 'hypot', 'clamp'].includes(callee.name as string) ? common(kinds) : undefined;
  }
  if (node.type !== 'BinaryExpression') return undefined;
  const { operator, left, right } = node as jsep.BinaryExpression;
  if (operator === '+' || operator === '-') return common([left, right].map(inner));
  if (operator !== '*' && operator !== '/') return undefined;
  const [a, b] = [left, right].map((side) => kindOf(side, undefined));
  const [first, second] = [left.type === 'Literal' ? PLAIN : a, right.type === 'Literal' ? PLAIN : b];
  return (a || b) && first && second ? productKind(first, second, operator === '*' ? 1 : -1) : undefined;
}
