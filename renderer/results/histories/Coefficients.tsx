import { NativeSelect } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import { AXES } from '../../../solver/case/fields.ts';
import { fluidMaterial } from '../../../solver/case/fluid-settings.ts';
import { bodiesOf, bodyIndex } from '../../../solver/case/query.ts';
import { sizeOf } from '../../../solver/geometry/point.ts';
import type { Range } from '../../../solver/results/colour-maps.ts';
import { type Curve, type Plot, plotTable } from '../../../solver/results/plot.ts';
import { asCoefficient, type FlowScales, forceCoefficients } from '../../../solver/results/signal.ts';
import { type Table, TIME } from '../../../solver/results/table.ts';
import type { RunReader } from '../analysis/reader.ts';
import { Figures, NumberEntry, withUnit } from '../controls.tsx';
import { changeNotes, useNotes } from '../notes.ts';

/** The speed is the user's to give: no guess from a case is safe, and a wrong one would pass unnoticed. */
export interface ForceScales extends Omit<FlowScales, 'speed'> {
  readonly speed?: number;
  /** Axes. */
  readonly drag: number;
  readonly lift: number;
}

/** The user's reference values, or else the fluid's density and the body's size across the flow. */
export function useForceScales(
  { spec, scenery }: RunReader,
  probe: string,
  body: string | undefined,
): ForceScales | undefined {
  const given = useNotes(({ scales }) => (Object.hasOwn(scales, probe) ? scales[probe] : undefined));
  return useMemo(() => {
    if (body === undefined) return undefined;
    const { drag = 0, lift = spec.dimension - 1 } = given ?? {};
    const size = sizeOf(scenery.bodies[bodyIndex(spec, body)]);
    const [fluid] = bodiesOf(spec, 'fluid');
    const { density = fluid ? fluidMaterial(spec, fluid).density : 1, length = size[lift] } = given ?? {};
    const frontal = size.reduce((area, side, axis) => (axis === drag ? area : area * side), 1);
    return {
      density,
      speed: given?.speed,
      length,
      area: spec.dimension === 2 ? length : (given?.area ?? frontal),
      drag,
      lift,
    };
  }, [spec, scenery, body, given]);
}

function forcesOf(table: Table, { drag, lift }: ForceScales): Curve[] {
  const columns = [drag, lift].map((axis) => table.headings.findIndex(({ name }) => name === `force ${AXES[axis]}`));
  return plotTable(table, { name: 'force', unit: '', columns }).curves;
}

export function coefficientPlot(table: Table, scales: ForceScales): Plot {
  const { speed, density, length, area } = scales;
  const axes = { x: TIME, y: { name: 'force coefficient', unit: '-' } };
  if (speed === undefined) return { ...axes, curves: [], note: 'Give the speed of the oncoming flow.' };
  return {
    ...axes,
    curves: forcesOf(table, scales).map((curve, k) => ({
      ...asCoefficient(curve, { ...scales, speed }),
      name: k ? 'lift' : 'drag',
    })),
    note: `F / (½ρU²A), with ρ = ${withUnit(density, 'kg/m³')}, U = ${withUnit(speed, 'm/s')}, A = ${withUnit(area, area === length ? 'm' : 'm²')}`,
  };
}

interface Props {
  readonly probe: string;
  readonly table: Table;
  readonly scales: ForceScales;
  readonly dimension: number;
  readonly window?: Range;
}

export function CoefficientFigures({ probe, table, scales, dimension, window }: Props): ReactElement {
  const { drag, lift, strouhal } = useMemo(() => {
    const [along, across] = forcesOf(table, scales);
    return scales.speed === undefined
      ? {}
      : forceCoefficients(along, across, { ...scales, speed: scales.speed }, window);
  }, [table, scales, window]);
  const set = (key: keyof ForceScales, value: number): void =>
    changeNotes((notes) => ({ scales: { ...notes.scales, [probe]: { ...notes.scales[probe], [key]: value } } }));
  const entries = [
    ['speed', 'Speed', 'm/s'],
    ['length', 'Length', 'm'],
    ['density', 'Density', 'kg/m³'],
    ['area', 'Area', 'm²'],
  ] as const;
  return (
    <>
      <Figures
        label="Coefficients"
        rows={[
          ['Drag coefficient, mean', withUnit(drag?.mean)],
          ['Lift coefficient, mean', withUnit(lift?.mean)],
          ['Lift coefficient, amplitude', withUnit(lift && (lift.max - lift.min) / 2)],
          ['Strouhal number', withUnit(strouhal)],
        ]}
      />
      <div className="results-scales">
        {entries.slice(0, dimension + 1).map(([key, label, unit]) => (
          <div key={key}>
            <span>
              {label} <small>{unit}</small>
            </span>
            <NumberEntry
              name={`Reference ${key}`}
              above={0}
              placeholder="Needed"
              value={scales[key]}
              onChange={(value) => set(key, value)}
            />
          </div>
        ))}
        {(['drag', 'lift'] as const).map((key) => (
          <div key={key}>
            <span>{key === 'drag' ? 'Drag' : 'Lift'} along</span>
            <NativeSelect
              aria-label={`Axis of ${key}`}
              data={AXES.slice(0, dimension)}
              value={AXES[scales[key]]}
              onChange={(event) => set(key, event.currentTarget.selectedIndex)}
            />
          </div>
        ))}
      </div>
    </>
  );
}
