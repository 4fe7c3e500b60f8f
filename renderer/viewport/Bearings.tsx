import { type ReactElement, useEffect, useReducer } from 'react';
import { AXES } from '../../solver/case/fields.ts';
import { short } from '../../solver/case/format.ts';
import type { Stage } from './stage.ts';

const COLOURS = ['#e5484d', '#30a46c', '#3e8bf0'];
const [CENTRE, ARM, LONGEST_BAR] = [40, 24, 110];

function roundLength(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

/** The directions of the axes, and a scale bar. */
export function Bearings({ stage }: { readonly stage: Stage }): ReactElement {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => stage.onCamera(redraw), [stage]);
  const [right, top] = stage.screenAxes();
  const length = roundLength(LONGEST_BAR * stage.pixelSize);
  const bar = length / stage.pixelSize || 0;
  const label =
    length < 1e-3 ? `${short(length * 1e6)} µm` : length < 0.1 ? `${short(length * 1e3)} mm` : `${short(length)} m`;
  const drop = stage.dimension === 2 ? 24 : 0;
  return (
    <svg
      width={210}
      height={80}
      fontSize={11}
      textAnchor="middle"
      style={{ position: 'absolute', left: -drop, bottom: 0, pointerEvents: 'none' }}
      role="img"
      aria-label={`Axes, and a scale bar of ${label}`}
    >
      <g transform={`translate(${CENTRE} ${CENTRE + drop})`}>
        {AXES.slice(0, stage.dimension).map((name, k) => (
          <g key={name} opacity={Math.hypot(right[k], top[k]) < 0.1 ? 0 : 1}>
            <line x2={ARM * right[k]} y2={-ARM * top[k]} stroke={COLOURS[k]} strokeWidth={1.5} />
            <text x={(ARM + 8) * right[k]} y={-(ARM + 8) * top[k] + 3} fill={COLOURS[k]}>
              {name}
            </text>
          </g>
        ))}
      </g>
      <path d={`M90 60v4h${bar}v-4`} fill="none" stroke="var(--mantine-color-dimmed)" />
      <text x={90 + bar / 2} y={57} fill="var(--mantine-color-dimmed)">
        {label}
      </text>
    </svg>
  );
}
