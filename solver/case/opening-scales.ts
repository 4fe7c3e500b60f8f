import { type Opening, openingsOf } from '../geometry/opening.ts';
import { dot, norm, spanAlong } from '../geometry/point.ts';
import type { Scene } from '../geometry/scene.ts';
import { valueAt } from './expression.ts';
import { fluidMaterial } from './fluid-settings.ts';
import { restingGravity, upOf } from './query.ts';
import type { FluidBody, FluidMaterial } from './schema/fluid.ts';

const INSTANTS = 41;
const SLICES = 24;

const materialOf = ({ spec }: Scene, { body }: Opening): FluidMaterial =>
  fluidMaterial(spec, spec.bodies[body] as FluidBody);
const instants = ({ spec }: Scene): number[] =>
  Array.from({ length: INSTANTS }, (_, k) => (k * spec.time.end) / (INSTANTS - 1));

/** How far the fluid reaches in front of an opening. */
export function reachOf(scene: Scene, { section, body }: Opening): number {
  const far = spanAlong(scene.shapes[body].bounds, section.normal)[1];
  return Math.max(far - dot(section.center, section.normal), section.width);
}

/** The highest speed that an opening sets, and the highest flow rate. */
export function peakInflow(scene: Scene, opening: Opening): { speed: number; rate: number } {
  const nodes = opening.surveyNodes();
  let [speed, rate] = [0, 0];
  for (const time of instants(scene)) {
    const speeds = nodes.map(({ point }) => Math.abs(opening.speedAt(point, time, nodes)) || 0);
    speed = Math.max(speed, ...speeds);
    rate = Math.max(
      rate,
      dot(
        speeds,
        nodes.map(({ area }) => area),
      ),
    );
  }
  return { speed, rate };
}

/** The least area of fluid across the direction of an opening, found on a coarse lattice. */
function narrowestPassage(scene: Scene, { section, body }: Opening): number {
  const coarse = scene.coarseSpacing(body, scene.spec.dimension === 2 ? 120 : 30);
  const cells: [number, number][] = [];
  scene
    .lattice(coarse)
    .fill(scene.region(body, coarse))
    .forEach((point, volume) => {
      cells.push([section.height(point), volume]);
    });
  const length = cells.reduce((most, [height]) => Math.max(most, height), 0);
  const count = Math.min(SLICES, Math.floor(length / (3 * coarse)));
  const areas = Array<number>(count).fill(0);
  for (const [height, volume] of cells)
    if (height >= 0 && height < length) areas[Math.floor((count * height) / length)] += (volume * count) / length;
  // The far end may be a tip or a bend rather than a passage.
  return Math.min(section.area, ...areas.slice(0, -2).filter((area) => area > 0));
}

const givenPressure = ({ spec, section }: Opening, time: number): number | undefined =>
  spec.type === 'freeStream' || spec.pressure === undefined ? undefined : valueAt(spec.pressure, section.center, time);

export interface OpeningScales {
  /** The highest speed that the openings are expected to cause. */
  readonly speed: number;
  /** The largest pressure difference that they are expected to cause, over the density. */
  readonly head: number;
  /** The lowest outlet pressure at the start; the solver works relative to it. */
  readonly ambientPressure: number;
}

export function openingScales(scene: Scene, enclosed: boolean): OpeningScales {
  const { spec } = scene;
  const openings = openingsOf(scene);
  const pressured = openings.filter((opening) => !opening.setsSpeed);
  const starts = pressured.map((opening) => givenPressure(opening, 0) ?? 0);
  const ambientPressure = enclosed && starts.length > 0 ? Math.min(...starts) : 0;
  const outletArea = pressured.reduce((area, { section }) => area + section.area, 0) || Infinity;
  const poiseuille = spec.dimension === 2 ? 8 : 16;
  let [speed, head] = [0, 0];

  for (const opening of openings) {
    const { density, viscosity } = materialOf(scene, opening);
    // Δp/ρ for each m/s of peak speed, in a straight duct as wide as the opening.
    const friction = (poiseuille * viscosity * reachOf(scene, opening)) / (density * opening.section.width ** 2);
    if (opening.setsSpeed) {
      const peak = peakInflow(scene, opening);
      const squeezed = enclosed ? peak.rate / Math.min(outletArea, narrowestPassage(scene, opening)) : 0;
      speed = Math.max(speed, peak.speed, 1.2 * squeezed);
      head = Math.max(head, enclosed ? friction * peak.speed : 0);
    } else {
      const differences = instants(scene).map(
        (time) => Math.abs((givenPressure(opening, time) ?? 0) - ambientPressure) || 0,
      );
      const depth = (opening.level ?? -Infinity) - spanAlong(scene.bounds, upOf(spec))[0];
      const driving = Math.max(...differences) / density + norm(restingGravity(spec)) * Math.max(0, depth);
      speed = Math.max(
        speed,
        driving > 0 ? Math.min(Math.sqrt(2 * driving), enclosed ? driving / friction : Infinity) : 0,
      );
      head = Math.max(head, driving);
    }
  }
  return { speed, head, ambientPressure };
}
