import { scaleLog } from 'd3-scale';
import type { ReactNode } from 'react';
import { short } from '../../../solver/case/format.ts';
import { flowCurve } from '../../../solver/case/rheology.ts';
import { materialSchema } from '../../../solver/case/schema/case.ts';
import { resolvePart, useWritten } from '../../state/written.ts';
import type { Item } from '../kinds/kind.ts';
import { pathOf } from '../scene/Marks.tsx';

const [LEFT, RIGHT, TOP, BOTTOM] = [44, 270, 22, 150];
const MOST_TICKS = 5;

/** Whole decades around the values, with a tick on a few of them. */
function axisFor(values: readonly number[], range: number[]): { place: (value: number) => number; ticks: number[] } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...values))) - low);
  const stride = Math.ceil(decades / (MOST_TICKS - 1));
  const ticks = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, k) => 10 ** (low + k * stride));
  return { place: scaleLog([10 ** low, 10 ** (low + decades)], range), ticks };
}

/** Viscosity against shear rate, for a fluid that is not Newtonian. */
export function FlowCurve({ item }: { readonly item: Item }): ReactNode {
  const material = resolvePart(materialSchema, item.written, useWritten());
  if (material?.type !== 'fluid' || !material.rheology) return null;
  const { rates, viscosities } = flowCurve(material);
  if (!viscosities.every((viscosity) => viscosity > 0 && Number.isFinite(viscosity))) return null;
  const [x, y] = [axisFor(rates, [LEFT, RIGHT]), axisFor(viscosities, [BOTTOM, TOP])];
  const curve = pathOf(rates.map((rate, k) => [x.place(rate), y.place(viscosities[k])]));
  return (
    <svg
      viewBox="0 0 288 184"
      role="img"
      aria-label="Viscosity against shear rate"
      fontSize={10}
      fill="var(--mantine-color-dimmed)"
    >
      <text y={12}>Viscosity, Pa·s</text>
      {x.ticks.map((tick) => (
        <g key={tick} transform={`translate(${x.place(tick)} 0)`}>
          <line y1={TOP} y2={BOTTOM} stroke="var(--line)" />
          <text y={BOTTOM + 13} textAnchor="middle">
            {short(tick)}
          </text>
        </g>
      ))}
      {y.ticks.map((tick) => (
        <g key={tick} transform={`translate(0 ${y.place(tick)})`}>
          <line x1={LEFT} x2={RIGHT} stroke="var(--line)" />
          <text x={LEFT - 4} y={3} textAnchor="end">
            {short(tick)}
          </text>
        </g>
      ))}
      <path d={curve} fill="none" stroke="var(--mantine-primary-color-filled)" strokeWidth={2} />
      <text x={RIGHT} y={180} textAnchor="end">
        Shear rate, 1/s
      </text>
    </svg>
  );
}
