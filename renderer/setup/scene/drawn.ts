import type { Matrix4 } from 'three';
import type { KeyPath } from '../../../solver/case/problem.ts';
import type { ShapeSpec } from '../../../solver/case/schema/shapes.ts';
import type { Bounds, Point } from '../../../solver/geometry/point.ts';
import { samePath } from '../../forms/context.ts';
import type { Surface } from '../background/surface.ts';
import type { Item, Keys } from '../kinds/kind.ts';

/** A shape's surface where it stands in the scene. */
export interface Placed {
  readonly surface: Surface;
  readonly matrix: Matrix4;
  readonly bounds: Bounds;
}

export interface Drawn {
  readonly item: Item;
  /** The item with its expressions worked out, unless it has a mistake. */
  readonly spec?: Keys;
  readonly shape?: ShapeSpec;
  readonly placed?: Placed;
  /** Why its shape cannot be made. */
  readonly failure?: string;
  /** Its surface is still being made. */
  readonly pending?: boolean;
  readonly hidden: boolean;
}

/** What the viewport shows: the case with the draft on top of it, each item worked out by itself. */
export interface Drawing {
  readonly dimension: number;
  readonly spacing: number;
  readonly gravity: Point;
  readonly up: Point;
  readonly items: readonly Drawn[];
  /** Of the bodies; for an empty case, of a space to start in. */
  readonly bounds: Bounds;
}

export const isBody = ({ item }: Drawn): boolean => item.kind.key === 'bodies';
export const hasRole = (drawn: Drawn, ...types: string[]): boolean =>
  isBody(drawn) && types.includes(String(drawn.item.written.type));
export const isTank = (drawn: Drawn): boolean => hasRole(drawn, 'wall') && drawn.item.written.wetted === 'inside';

export const drawnAt = ({ items }: Drawing, path: KeyPath): Drawn | undefined =>
  items.find(({ item }) => samePath(item.path, path));
