import { valueAt } from '../case/expression.ts';
import { kernelRadius } from '../case/fluid-settings.ts';
import { Complaint, error, InputError } from '../case/problem.ts';
import { bodyIndex, upOf } from '../case/query.ts';
import type { OpeningSpec } from '../case/schema/openings.ts';
import { suggest } from '../case/suggest.ts';
import { along, dot, middleOf, type Point } from './point.ts';
import type { Scene } from './scene.ts';
import { Section, type SectionNode } from './section.ts';
import type { Shape } from './shape.ts';

/** Particles may move this many spacings before a buffer is refilled, so it is that much deeper than the kernel. */
export const SPARE_LAYERS = 3;
const LARGEST_SECTION = 1e6;
/** Points across an opening for judging it before a run. */
const SURVEY_POINTS = 24;

/** One factor of a parabolic profile: `peak` × (1 − ((coordinate along `direction` − `middle`) / `half`)²). */
export interface Parabola {
  readonly directions: readonly Point[];
  readonly middle: Point;
  readonly half: number;
  readonly peak: number;
}

/** An inlet, outlet or free stream in space. */
export class Opening {
  /** Faces the fluid. */
  readonly section: Section;
  /** The index of the fluid body that passes through. */
  readonly body: number;
  /** Layers of particles behind the section; none for a free outlet. */
  readonly layers: number;

  constructor(
    private readonly scene: Scene,
    readonly spec: OpeningSpec,
  ) {
    const drawn = Section.of(spec, scene.spec.dimension);
    const fluids = scene.spec.bodies.flatMap(({ type }, index) => (type === 'fluid' ? [index] : []));
    if (fluids.length === 0) throw new Complaint('An opening needs a fluid.', 'Add a fluid body beside it.');
    const gap = (index: number): number => scene.shapes[index].distance(drawn.center);
    this.body =
      spec.body === undefined ? fluids.reduce((a, b) => (gap(b) < gap(a) ? b : a)) : bodyIndex(scene.spec, spec.body);
    if (!fluids.includes(this.body)) {
      const names = fluids.map((index) => scene.spec.bodies[index].name);
      throw new Complaint(`There is no fluid body "${spec.body}".`, suggest(spec.body ?? '', names));
    }
    if (drawn.area > LARGEST_SECTION * scene.spec.spacing ** (scene.spec.dimension - 1)) {
      throw new Complaint(
        'The opening is over a million particles in section.',
        'Check its units, or use a coarser spacing.',
      );
    }
    this.section = this.facesFluid(drawn) !== spec.flip ? drawn : drawn.flipped();
    this.layers = this.isFree ? 0 : Math.ceil(kernelRadius(scene.spec) / scene.spec.spacing) + SPARE_LAYERS;
  }

  get isFree(): boolean {
    return this.spec.type === 'outlet' && this.spec.free;
  }

  /** Whether it sets the speed; otherwise it sets the pressure. */
  get setsSpeed(): boolean {
    const { spec } = this;
    return spec.type === 'freeStream' || (spec.type === 'inlet' && spec.pressure === undefined);
  }

  get level(): number | undefined {
    return this.spec.type === 'freeStream' ? undefined : this.spec.level;
  }

  get depth(): number {
    return this.layers * this.scene.spec.spacing;
  }

  /** The space that its particles fill. */
  get buffer(): Shape {
    return this.section.swept(-Math.max(this.depth, SPARE_LAYERS * this.scene.spec.spacing), 0);
  }

  /** The points of the section that no wall covers. */
  openNodes(step = this.scene.spec.spacing): SectionNode[] {
    const { spec, shapes } = this.scene;
    return this.section.nodes(step).filter(({ point }) => {
      const inside = along(point, this.section.normal, 0.5 * spec.spacing);
      const vessels = spec.bodies.flatMap((body, index) =>
        body.type === 'wall' && body.wetted === 'inside' ? [shapes[index]] : [],
      );
      const entered = vessels.filter(
        (vessel) => vessel.distance(along(this.section.center, this.section.normal, spec.spacing)) < 0,
      );
      const blocked = spec.bodies.some(
        (body, index) => body.type === 'wall' && body.wetted === 'outside' && shapes[index].distance(inside) < 0,
      );
      return !blocked && (entered.length === 0 || entered.some((vessel) => vessel.distance(inside) < 0));
    });
  }

  /** A few open points below the level: enough to judge the opening by, at any spacing. */
  surveyNodes(): SectionNode[] {
    const step = Math.max(this.scene.spec.spacing, (2 * Math.max(...this.section.halfSizes)) / SURVEY_POINTS);
    return this.openNodes(step).filter(({ point }) => this.isSubmerged(point));
  }

  isSubmerged(point: Point): boolean {
    return dot(point, upOf(this.scene.spec)) < (this.level ?? Infinity);
  }

  /** Whether a fluid body starts out against this point of the section. */
  isWet(point: Point): boolean {
    const { spec, shapes } = this.scene;
    const inside = along(point, this.section.normal, 0.6 * spec.spacing);
    return spec.bodies.some(({ type }, index) => type === 'fluid' && shapes[index].distance(inside) < 0);
  }

  /** The fluid body that a point of the section starts with: the named one for an inlet, otherwise the one beside it. */
  bodyAt(point: Point): number {
    const { spec, shapes } = this.scene;
    if (this.spec.body !== undefined && this.spec.type !== 'outlet') return this.body;
    const inside = along(point, this.section.normal, 0.6 * spec.spacing);
    const beside = spec.bodies.findLastIndex(
      ({ type }, index) => type === 'fluid' && shapes[index].distance(inside) < 0,
    );
    return beside < 0 ? this.body : beside;
  }

  /** The factors of the profile, whose product has a mean of one. */
  parabolas(): Parabola[] {
    const { spec, section, level } = this;
    if (spec.type !== 'inlet' || spec.profile === 'uniform') return [];
    const { center, tangents, halfSizes } = section;
    if (section.round) return [{ directions: tangents, middle: center, half: halfSizes[0], peak: 2 }];
    const up = upOf(this.scene.spec);
    return tangents.map((tangent, k) => {
      const rise = dot(tangent, up);
      const whole = { directions: [tangent], middle: center, half: halfSizes[k], peak: 1.5 };
      if (level === undefined || Math.abs(rise) < 0.7) return whole;
      const surface = (level - dot(center, up)) / rise;
      const wetted = halfSizes[k] + Math.sign(rise) * surface;
      return wetted > 2.001 * halfSizes[k]
        ? whole
        : { ...whole, middle: along(center, tangent, surface), half: wetted };
    });
  }

  profileAt(point: Point): number {
    return this.parabolas().reduce((product, { directions, middle, half, peak }) => {
      const squared = directions.reduce(
        (sum, direction) => sum + (dot(point, direction) - dot(middle, direction)) ** 2,
        0,
      );
      return product * peak * Math.max(0, 1 - squared / half ** 2);
    }, 1);
  }

  /** The speed that it sets at a point, before any ramp; zero if it sets the pressure. */
  speedAt(point: Point, time: number, nodes?: readonly SectionNode[]): number {
    const { spec } = this;
    if (spec.type === 'outlet' || !this.setsSpeed) return 0;
    if (spec.type === 'freeStream' || spec.flowRate === undefined)
      return valueAt(spec.speed ?? 0, point, time) * this.profileAt(point);
    return (
      (valueAt(spec.flowRate, point, time) * this.profileAt(point)) / this.effectiveArea(nodes ?? this.surveyNodes())
    );
  }

  /** The flow rate through these nodes at a mean speed of one. */
  effectiveArea(nodes: readonly SectionNode[]): number {
    return nodes.reduce((sum, { point, area }) => sum + area * this.profileAt(point), 0);
  }

  /** The side with the fluid on it; failing that the inside of a vessel, or the side of the scene's middle. */
  private facesFluid(drawn: Section): boolean {
    const { spec, shapes, bounds } = this.scene;
    const nodes = drawn.nodes(Math.max(...drawn.halfSizes) / 4);
    const vessels = shapes.filter((_, index) => {
      const body = spec.bodies[index];
      return body.type === 'wall' && body.wetted === 'inside';
    });
    const lead = (shape: Shape): number =>
      nodes.reduce((sum, { point }) => {
        const [ahead, behind] = [1, -1].map((side) =>
          Number(shape.distance(along(point, drawn.normal, side * spec.spacing)) < 0),
        );
        return sum + ahead - behind;
      }, 0);
    const votes = [
      ...vessels.map(lead),
      lead(shapes[this.body]),
      drawn.height(middleOf(shapes[this.body].bounds)),
      drawn.height(middleOf(bounds)),
    ];
    return (votes.find((vote) => vote !== 0) ?? 1) > 0;
  }
}

const known = new WeakMap<Scene, Opening[]>();

/** Throws an InputError that names the opening, if one cannot be placed. Needs only the scene's `shapes` and `bounds`. */
export function openingsOf(scene: Scene): readonly Opening[] {
  const openings =
    known.get(scene) ??
    scene.spec.openings.map((spec, index) => {
      try {
        return new Opening(scene, spec);
      } catch (thrown) {
        if (!(thrown instanceof Complaint)) throw thrown;
        throw new InputError(thrown.message, [error(['openings', index], thrown.reason, thrown.remedy)]);
      }
    });
  known.set(scene, openings);
  return openings;
}
