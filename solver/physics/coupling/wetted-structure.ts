import { type Pass, type Scalar, Uniform, type Vector } from '../../compute/index.ts';
import { liveCloud } from '../../particles/cloud.ts';
import type { Property, VectorField } from '../../particles/field.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { readers } from '../placing.ts';
import type { StructureParts } from '../structure/structure-system.ts';
import { DummyBoundary } from '../walls/dummy-boundary.ts';
import type { WettedBoundary, WettedSurface } from '../walls/surface.ts';
import { depthIn, isFixedWall } from '../walls/wall-particles.ts';
import { accelerationShare, type FluidStep, fluidLayerMass } from './moving-body.ts';
import type { Sheet } from './sheet.ts';
import { ShellBoundary } from './shell-boundary.ts';

/**
 * A solid or a shell in a fluid. The fluid's load is held while the body takes its own steps, and the fluid then sees
 * its velocity and acceleration averaged over them: Wu, Zhang, Kong and Hu, eq. 30. With a shared step it sees the
 * velocity as it is, as in Yilmaz, Kocaman and Demirci (2023).
 */
export class WettedStructure {
  readonly boundary: WettedBoundary;
  readonly lightness: number;
  /** The force on each particle through the present step. */
  readonly force: VectorField;
  private readonly takeUp: Pass;
  private readonly publish: Pass;
  private readonly lead = new Uniform();
  private readonly perStep = new Uniform();

  constructor(fluid: FluidParticles, { particles, formulation }: StructureParts, sheet: Sheet | undefined) {
    const { set, world, index, located, measure, material, spacing, thickness, mass } = particles;
    const { spec, scene, search } = world;
    const [velocity, acceleration, latest, previous, startDisplacement, startVelocity] = [
      'seenVelocity',
      'seenAcceleration',
      'fluidLoad',
      'previousFluidLoad',
      'displacementBefore',
      'velocityBefore',
    ].map((name) => set.vector(name));
    this.force = set.vector('heldFluidLoad');
    const [exposed, depth, volume] = ['exposed', 'depth', 'wettedVolume'].map((name) => set.scalar(name));
    const solid = sheet ? undefined : { normal: set.vector('outward'), start: set.vector('startOutward') };
    const surface: WettedSurface = {
      set,
      bodies: [index],
      located,
      cloud: liveCloud(located, search, scene.origin, readers(volume)[0]),
      volume,
      depth,
      normal: (sheet ?? solid)?.normal as Property<Vector>,
      velocity,
      acceleration,
      grip: set.perBody([1]),
      thin: true,
    };
    const boundary = sheet ? new ShellBoundary(fluid, surface, sheet, exposed) : new DummyBoundary(fluid, surface);
    this.boundary = boundary;
    // A solid's load is shared by its outer two layers.
    this.lightness = fluidLayerMass(fluid) / (material.density * (sheet ? thickness : 2 * spacing));

    // Where a body is set into a wall, the wall's particles already fill the fluid's kernel.
    const walls = spec.bodies.flatMap((body, k) => (isFixedWall(body) ? [scene.region(k)] : []));
    for (let k = 0; k < set.count; k++) {
      const start = particles.startOf(k);
      exposed.values[k] = Number(walls.every((wall) => wall.distance(start) > -0.01 * spacing));
      volume.values[k] = exposed.values[k] * measure.values[k] * thickness;
      velocity.write(k, particles.velocity.read(k));
      if (!solid) continue;
      const inside = depthIn(scene, index, start);
      depth.values[k] = inside.depth;
      for (const field of [solid.normal, solid.start]) field.write(k, inside.normal);
    }

    const measuring = set.pass('fluid load', (i) => {
      const { pressure, viscous } = boundary.reaction(i);
      latest.set(i, pressure.add(viscous));
    });
    boundary.afterPrepare.push(() => measuring.run());
    this.takeUp = set.pass('fluid load', (i) => {
      const force = latest.of(i).add(latest.of(i).sub(previous.of(i)).mul(this.lead));
      // The next step opens with the stored acceleration, which still has the old load in it.
      particles.acceleration.set(i, particles.acceleration.of(i).add(force.sub(this.force.of(i)).div(mass.of(i))));
      this.force.set(i, force);
      previous.set(i, latest.of(i));
      startDisplacement.set(i, particles.displacement.of(i));
      startVelocity.set(i, particles.velocity.of(i));
    });
    this.publish = set.pass('fluid load', (i) => {
      const mean = (now: VectorField, before: VectorField): Vector => now.of(i).sub(before.of(i)).mul(this.perStep);
      const shared = spec.methods.coupling.stepping === 'shared';
      const change = mean(particles.velocity, startVelocity).sub(acceleration.of(i));
      velocity.set(i, shared ? particles.velocity.of(i) : mean(particles.displacement, startDisplacement));
      acceleration.set(i, acceleration.of(i).add(change.mul(accelerationShare(this.lightness))));
      if (!solid) return;
      const deformation = formulation.deformation.of(i);
      const swelling: Scalar = deformation.determinant();
      volume.set(i, measure.of(i).mul(swelling).mul(exposed.of(i)));
      solid.normal.set(i, deformation.cofactor().apply(solid.start.of(i)).normalised());
    });
  }

  begin({ lead }: FluidStep): void {
    this.lead.value = lead;
    this.takeUp.run();
  }

  end({ step }: FluidStep): void {
    this.perStep.value = 1 / step;
    this.publish.run();
  }
}
