import { fluidMaterial } from '../../case/fluid-settings.ts';
import { restingGravity, upOf } from '../../case/query.ts';
import { dot, grown, norm, overlap, type Point } from '../../geometry/point.ts';
import type { Scene } from '../../geometry/scene.ts';

interface Layer {
  readonly index: number;
  readonly density: number;
  readonly bottom: number;
  readonly top: number;
}

function layerOf(scene: Scene, index: number, density: number): Layer {
  const up = upOf(scene.spec);
  let [bottom, top] = [Infinity, -Infinity];
  scene.sample(index).forEach((point) => {
    bottom = Math.min(bottom, dot(point, up));
    top = Math.max(top, dot(point, up));
  });
  const half = scene.spec.spacing / 2;
  return { index, density, bottom: bottom - half, top: top + half };
}

/** The fluid bodies that touch this one, directly or through others. */
function pool(scene: Scene, own: Layer, layers: readonly Layer[]): Layer[] {
  const reach = (layer: Layer): ReturnType<typeof grown> =>
    grown(scene.shapes[layer.index].bounds, scene.spec.spacing / 2);
  const members = new Set([own]);
  for (const member of members)
    for (const layer of layers) if (overlap(reach(member), reach(layer))) members.add(layer);
  return [...members];
}

function surrounds({ shapes }: Scene, outer: Layer, inner: Layer): boolean {
  const [a, b] = [shapes[outer.index].bounds, shapes[inner.index].bounds];
  return (
    outer.top > inner.top &&
    outer.bottom < inner.bottom &&
    a.min.every((low, axis) => low <= b.min[axis] && a.max[axis] >= b.max[axis])
  );
}

/** Gives, for each fluid body, the pressure of the fluid above a point of it. */
export function hydrostaticPressures(scene: Scene): (index: number) => (point: Point) => number {
  const { spec } = scene;
  const weight = norm(restingGravity(spec));
  if (weight === 0) return () => () => 0;
  const up = upOf(spec);
  const layers = spec.bodies.flatMap((body, index) =>
    body.type === 'fluid' ? [layerOf(scene, index, fluidMaterial(spec, body).density)] : [],
  );

  return (index) => {
    const body = layers.find((layer) => layer.index === index) as Layer;
    // A bubble is at the pressure of the liquid around it.
    const own = layers.find((layer) => layer.density > body.density && surrounds(scene, layer, body)) ?? body;
    const members = pool(scene, own, layers);
    const levels = members.flatMap(({ bottom, top }) => [bottom, top]).sort((a, b) => a - b);
    const slabs = levels.slice(1).map((top, k) => {
      const middle = (top + levels[k]) / 2;
      const present = members.filter((layer) => layer.bottom < middle && middle < layer.top);
      const density = present.includes(own) ? own.density : (present.at(-1)?.density ?? 0);
      return { bottom: levels[k], top, density };
    });
    return (point) => {
      const height = dot(point, up);
      let load = 0;
      for (const { bottom, top, density } of slabs) load += density * Math.max(0, top - Math.max(bottom, height));
      return weight * load;
    };
  };
}
