import type { FluidExtension } from './extension.ts';
import type { FluidParticles } from './particles.ts';
import type { Surroundings } from './surroundings.ts';

/** Resets the density from the particles' positions at each advection step: ρ = ρ₀ Σ V₀W, with walls counted. */
export function densitySummation(fluid: FluidParticles): FluidExtension {
  const { set, restDensity, excessDensity, settings } = fluid;
  const summed = set.scalar('summedDensity', { scratch: true });
  const reset = set.pass('survey', (i) => {
    fluid.setDensity(i, summed.of(i));
  });
  return {
    recordSurvey(i, around: Surroundings) {
      const excess = around.filledShare().sub(1).mul(restDensity.of(i));
      // Beside a free surface the sum falls short, so there it may only raise the density.
      const exposed = fluid.exposure(i).gt(0);
      const raised = excess.max(excessDensity.of(i));
      summed.set(
        i,
        fluid.isHeld(i).choose(excessDensity.of(i), settings.freeSurface ? exposed.choose(raised, excess) : excess),
      );
    },
    afterSurvey: () => reset.run(),
  };
}
