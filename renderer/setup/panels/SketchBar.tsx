import { Button, CloseButton, NativeSelect, SegmentedControl, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import { AXES } from '../../../solver/case/fields.ts';
import { short } from '../../../solver/case/format.ts';
import { Complaint } from '../../../solver/case/problem.ts';
import { resolveNumber, withScope } from '../../../solver/case/schema/options.ts';
import { writtenNumber } from '../../forms/typed-number.ts';
import { currentWritten } from '../../state/written.ts';
import { useStage } from '../../viewport/Viewport.tsx';
import { ROLES } from '../kinds/bodies.ts';
import { tidy } from '../scene/changes.ts';
import { useDrawing } from '../scene/drawing.ts';
import { endPoints, hover, place, stepOf } from '../sketching.ts';
import { type Sketch, stopWork, useSetup } from '../state.ts';

/** Typed points are exact, so they are judged far more finely than pointed ones. */
const TYPED_GRAIN = 1e-9;

export const RoleSelect = ({
  value,
  onChange,
}: {
  readonly value: string;
  onChange(role: string): void;
}): ReactNode => (
  <NativeSelect
    aria-label="Role"
    data={Object.entries(ROLES).map(([role, { label }]) => ({ value: role, label }))}
    value={value}
    onChange={({ currentTarget }) => onChange(currentTarget.value)}
  />
);

/** The next point by keyboard. A coordinate that is left empty is the pointer's, or else the last point's. */
function ExactPoint({ sketch }: { readonly sketch: Sketch }): ReactNode {
  const { pixelSize } = useStage();
  const { up } = useDrawing((state) => state.settled);
  const cursor = useSetup((state) => state.cursor);
  const [typed, setTyped] = useState<readonly string[]>([]);
  const [refusal, setRefusal] = useState<string>();
  const offered = (cursor ?? sketch.spots.at(-1))?.point ?? up.map(() => 0);
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const scope = currentWritten();
    const coordinate = (x: number, axis: number): number =>
      withScope(scope, () => resolveNumber(writtenNumber(typed[axis] ?? '') ?? x, scope.parameters, { unit: 'm' }));
    try {
      place({ point: offered.map(coordinate), normal: sketch.spots[0]?.normal ?? up }, TYPED_GRAIN);
      hover(undefined, TYPED_GRAIN);
      setTyped([]);
      setRefusal(undefined);
      event.currentTarget.querySelector('input')?.focus();
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      setRefusal(thrown.message);
    }
  };
  return (
    <form className="form-parts" onSubmit={submit}>
      {offered.map((x, axis) => (
        <TextInput
          key={AXES[axis]}
          w={70}
          flex="none"
          aria-label={`Next point ${AXES[axis]}`}
          autoComplete="off"
          leftSection={<span data-axis>{AXES[axis]}</span>}
          leftSectionWidth={17}
          placeholder={short(tidy(x, pixelSize), 6)}
          value={typed[axis] ?? ''}
          error={refusal !== undefined}
          onChange={({ currentTarget }) =>
            setTyped(offered.map((_, k) => (k === axis ? currentTarget.value : (typed[k] ?? ''))))
          }
          onKeyDown={({ key }) => key === 'Escape' && stopWork()}
        />
      ))}
      <button type="submit" hidden aria-label="Place the point" />
      {refusal && (
        <span className="sketch-refusal" role="alert">
          {refusal}
        </span>
      )}
    </form>
  );
}

/** What the tool in hand wants next. */
export function SketchBar(): ReactNode {
  const { sketch, role, round } = useSetup();
  const { dimension, pixelSize } = useStage();
  if (!sketch) return null;
  const { tool, spots } = sketch;
  const { prompt, repeat = Infinity } = stepOf(sketch);
  return (
    <div className="sketch-bar">
      <tool.Icon size={16} />
      <Text size="xs" role="status">
        {prompt}
      </Text>
      {tool.setting === 'role' && (
        <RoleSelect value={role} onChange={(chosen) => useSetup.setState({ role: chosen })} />
      )}
      {tool.setting === 'round' && dimension === 3 && (
        <SegmentedControl
          aria-label="Outline"
          data={['Rectangle', 'Disc']}
          value={round ? 'Disc' : 'Rectangle'}
          onChange={(chosen) => useSetup.setState({ round: chosen === 'Disc' })}
        />
      )}
      <ExactPoint sketch={sketch} />
      {spots.length >= repeat && (
        <Button px={8} onClick={() => endPoints(pixelSize)}>
          Done
        </Button>
      )}
      <CloseButton size="sm" aria-label="Put the tool away" onClick={stopWork} />
    </div>
  );
}
