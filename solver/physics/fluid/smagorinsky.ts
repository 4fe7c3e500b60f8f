import type { ScalarField } from '../../particles/field.ts';
import type { FluidExtension } from './extension.ts';
import type { FluidParticles } from './particles.ts';

/** Sub-particle turbulence: μₜ = ρ(CₛΔ)²|S| with |S| = √(2S:S), as in Alvarado-Rodríguez et al. (2017), eq. 7. */
export const smagorinsky = (
  { settings, kernel, restDensity }: FluidParticles,
  eddyViscosity: ScalarField,
): FluidExtension => ({
  recordSurvey(i, around) {
    const strainRate = around.velocityGradient().symmetricPart().normSquared().mul(2).sqrt();
    eddyViscosity.set(i, strainRate.mul(restDensity.of(i)).mul((settings.smagorinskyConstant * kernel.spacing) ** 2));
  },
});
