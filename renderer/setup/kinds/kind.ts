import type { TablerIcon } from '@tabler/icons-react';
import type { Option } from '../../../solver/case/outline.ts';
import type { KeyPath } from '../../../solver/case/problem.ts';
import type { Bounds, Point } from '../../../solver/geometry/point.ts';
import type { Section } from '../../../solver/geometry/section.ts';
import type { Drawing, Drawn } from '../scene/drawn.ts';
import type { Hit } from '../scene/picking.ts';

export type Keys = Readonly<Record<string, unknown>>;

/**
 * All that the editor knows of one list in a case. The tree, the toolbar, the palette and the viewport are made from
 * these declarations, and the properties from the schema. `Spec` is an entry with its expressions worked out.
 */
export interface ItemKind<Spec = Keys> {
  /** The key of the list. */
  readonly key: string;
  /** The key of the list whose entries hold this one. */
  readonly owner?: string;
  /** The key of an entry's shape, which is drawn and gets handles without more ado. */
  readonly shapeKey?: string;
  readonly tools: readonly Tool[];
  look(written: Keys): Look;
  handles?(spec: Spec, view: View): Handle[];
  /** What needs the whole scene, such as an opening's buffer, comes from background/scene-glyphs.ts instead. */
  glyphs?(spec: Spec, drawing: Drawing, drawn: Drawn): Glyph[];
}

export interface Look {
  readonly colour: string;
  readonly Icon: TablerIcon;
}

/** One entry of a list. */
export interface Item {
  readonly kind: ItemKind;
  readonly path: KeyPath;
  /** Stays the same while other entries come and go. */
  readonly id: string;
  readonly name: string;
  readonly written: Keys;
  readonly option: Option;
}

export interface View {
  readonly dimension: number;
  /** The length that a pixel spans. */
  readonly pixel: number;
  readonly up: Point;
}

export type Glyph =
  | { readonly kind: 'line'; readonly points: readonly Point[]; readonly style?: 'bold' | 'dashed' | 'area' }
  /** Its length is in pixels. A negative one puts its tip, not its tail, at the point. */
  | { readonly kind: 'arrow'; readonly at: Point; readonly direction: Point; readonly length: number }
  | { readonly kind: 'mark'; readonly at: Point; readonly shape: 'dot' | 'triangle' | 'ring' }
  | { readonly kind: 'name'; readonly at: Point };

export interface Handle {
  readonly label: string;
  readonly at: Point;
  readonly look: 'square' | 'round' | 'arrow' | 'turn' | 'add';
  /** A line is drawn from here. */
  readonly stalk?: readonly Point[];
  readonly colour?: string;
  /** It slides along this direction, or else within the plane `across` that one. */
  readonly along?: Point;
  readonly across?: Point;
  /** By default its place snaps. For a move it is the whole item that does. */
  readonly snap?: 'move' | 'none';
  /** The keys that change, as plain numbers; undefined where the result would be no shape. */
  drag(to: Point, snapping: boolean): Keys | undefined;
  /** On a double click. */
  remove?(): Keys | undefined;
}

/** A place that the user pointed at or typed. */
export interface Spot {
  readonly point: Point;
  /** Of the surface there, towards the side from which it was pointed at. */
  readonly normal: Point;
  readonly hit?: Hit;
}

export interface Step {
  readonly prompt: string;
  /** Where a point falls in 3D: by default on what is under the pointer, or else in, or square to, the first one's plane. */
  readonly on?: 'plane' | 'height';
  /** Takes points until the user says it is done, and at least this many. */
  readonly repeat?: number;
}

export interface Addition {
  readonly list: KeyPath;
  /** Its name is made unique, and required keys that it lacks get first values. */
  readonly value: Keys;
}

export interface ToolSettings {
  readonly role: string;
  readonly round: boolean;
}

export interface Tool {
  readonly id: string;
  readonly label: string;
  readonly help?: string;
  readonly Icon: TablerIcon;
  /** The toolbar menu it is in. Without one it has a button of its own. */
  readonly menu?: string;
  readonly keys?: readonly string[];
  readonly dimension?: number;
  /** The setting that is offered while it is in use. */
  readonly setting?: keyof ToolSettings;
  /** Types of body that it takes before any other under the pointer. */
  readonly aimsAt?: readonly string[];
  steps(dimension: number): readonly Step[];
  /** Also called with only the first spots, for a preview. */
  make(spots: readonly Spot[], drawing: Drawing, settings: ToolSettings): Addition | undefined;
  /** What a plain click on an edge or a face makes. */
  onFace?(face: Section, spot: Spot, drawing: Drawing): Addition | undefined;
  /** Why it cannot be used yet. */
  lacks?(drawing: Drawing): string | undefined;
}

export const boxThrough = (points: readonly Point[]): Bounds => ({
  min: points[0].map((_, axis) => Math.min(...points.map((point) => point[axis]))),
  max: points[0].map((_, axis) => Math.max(...points.map((point) => point[axis]))),
});

export const axisOf = (dimension: number, axis: number): number[] => Array(dimension).fill(0).with(axis, 1);

/** The axis that a direction is closest to. */
export const mainAxis = (direction: Point): number =>
  direction.map(Math.abs).indexOf(Math.max(...direction.map(Math.abs)));
