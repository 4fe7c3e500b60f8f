import { viscosityLaw } from '../../case/rheology.ts';
import { maxOf, type Pass, type Scalar } from '../../compute/index.ts';
import type { ScalarField } from '../../particles/field.ts';
import type { FluidExtension } from '../fluid/extension.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { Surroundings } from '../fluid/surroundings.ts';
import { symbolic } from '../formula.ts';

/** Gives each particle the viscosity that its material has at its rate of shear. */
export class ApparentViscosity implements FluidExtension {
  /** The greatest kinematic viscosity at the last evaluation. */
  readonly state: { greatest: number };
  private readonly update: Pass<'greatest'>;

  constructor(fluid: FluidParticles, viscosity: ScalarField) {
    const { set, materials, restDensity, world } = fluid;
    this.state = world.remember('rheology', { greatest: 0 });
    this.update = set.pass('rheology', (i) => {
      // From the corrected gradient: a strain taken pair by pair would see shear in a rigid rotation.
      const rate = new Surroundings(fluid, [], i).velocityGradient().symmetricPart().normSquared().mul(2).sqrt();
      const apparent = materials
        .map((material) => symbolic(viscosityLaw(material), { rate }))
        .reduce((rest: Scalar, own, body) => set.body.of(i).eq(body).choose(own, rest));
      viscosity.set(i, apparent);
      return { greatest: maxOf(apparent.div(restDensity.of(i))) };
    });
  }

  prepare(): void {
    this.state.greatest = Math.max(0, this.update.run().greatest);
  }
}
