import type { ReactNode } from 'react';
import { along, minus, norm, type Point, plus, times, unit } from '../../../solver/geometry/point.ts';
import { useDocument } from '../../state/document.ts';
import type { Stage } from '../../viewport/stage.ts';
import { changeEdits } from '../edits.ts';
import type { Glyph, Handle } from '../kinds/kind.ts';
import type { Drawn } from './drawn.ts';
import { dragHandle } from './gestures.ts';

export const pathOf = (points: readonly Point[]): string =>
  `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

/** The head of an arrow between two places on the screen. */
export function headOf(tail: Point, tip: Point, size = 6): string {
  const back = times(unit(minus(tail, tip)), Math.min(size, norm(minus(tail, tip))));
  const aside = [0.42 * back[1], -0.42 * back[0]];
  return `${pathOf([tip, plus(plus(tip, back), aside), minus(plus(tip, back), aside)])}z`;
}

export function GlyphMark({
  glyph,
  name,
  stage,
}: {
  readonly glyph: Glyph;
  readonly name: string;
  readonly stage: Stage;
}): ReactNode {
  if (glyph.kind === 'line')
    return (
      <path className={`line ${glyph.style ?? ''}`} d={pathOf(glyph.points.map((point) => stage.toScreen(point)))} />
    );
  const [x, y] = stage.toScreen(glyph.at);
  if (glyph.kind === 'name') {
    const isAtEdge = x > stage.element.clientWidth - 20 - 6.5 * name.length;
    return (
      <text x={x + (isAtEdge ? -7 : 7)} y={y - 7} textAnchor={isAtEdge ? 'end' : 'start'}>
        {name}
      </text>
    );
  }
  if (glyph.kind === 'mark') {
    if (glyph.shape === 'triangle') return <path className="mark" d={`M${x} ${y}l6 10h-12z`} />;
    return <circle className={glyph.shape === 'dot' ? 'mark' : 'line'} cx={x} cy={y} r={4.5} />;
  }
  const other = stage.toScreen(along(glyph.at, glyph.direction, glyph.length * stage.pixelSize));
  const [tail, tip] = glyph.length < 0 ? [other, [x, y]] : [[x, y], other];
  return <path className="arrow" d={pathOf([tail, tip]) + headOf(tail, tip)} />;
}

function Knob({
  handle,
  at,
  stalk,
}: {
  readonly handle: Handle;
  readonly at: Point;
  readonly stalk: readonly Point[];
}): ReactNode {
  const [x, y] = at;
  if (handle.look === 'arrow')
    return <path className="knob solid" d={headOf(stalk[0], along(at, unit(minus(at, stalk[0])), 6), 13)} />;
  if (handle.look === 'square') return <rect className="knob" x={x - 4} y={y - 4} width={8} height={8} />;
  return (
    <circle
      className={handle.look === 'round' ? 'knob' : 'knob solid'}
      cx={x}
      cy={y}
      r={handle.look === 'add' ? 2.5 : 4.5}
    />
  );
}

export function HandleMark({
  handle,
  drawn,
  stage,
}: {
  readonly handle: Handle;
  readonly drawn: Drawn;
  readonly stage: Stage;
}): ReactNode {
  const at = stage.toScreen(handle.at);
  const stalk = (handle.stalk ?? []).map((point) => stage.toScreen(point));
  const isEndOn =
    handle.along && norm(minus(stage.toScreen(along(handle.at, handle.along, stage.pixelSize)), at)) < 0.1;
  if (isEndOn) return null;
  const remove = (): void => {
    const changes = handle.remove?.();
    if (changes) useDocument.getState().edit('Remove a point', changeEdits(drawn, changes, stage.pixelSize));
  };
  return (
    <g className="handle" color={handle.colour}>
      {stalk.length > 0 && <path className="line" d={pathOf(handle.look === 'arrow' ? [...stalk, at] : stalk)} />}
      <Knob handle={handle} at={at} stalk={stalk} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the properties and arrow keys do the same by keyboard */}
      <circle
        className="grip"
        cx={at[0]}
        cy={at[1]}
        r={8}
        data-handle={handle.label}
        onDoubleClick={remove}
        onPointerDown={({ nativeEvent }) => nativeEvent.button === 0 && dragHandle(stage, nativeEvent, drawn, handle)}
      >
        <title>{handle.label}</title>
      </circle>
    </g>
  );
}
