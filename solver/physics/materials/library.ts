import type { SolidMaterial } from '../../case/schema/solid-materials.ts';
import { type Moduli, moduliOf } from '../../case/structure-settings.ts';
import { linearElastic, neoHookean, stVenantKirchhoff } from './elastic.ts';
import { henckyPlasticity, powerLawHardening } from './hencky.ts';
import { liquid } from './liquid.ts';
import type { MaterialModel } from './model.ts';
import { mooneyRivlin } from './mooney-rivlin.ts';
import { holzapfelOgden } from './muscle.ts';
import { hardening, herschelBulkley, plasticity } from './plastic.ts';

const ELASTIC = { neoHookean, stVenantKirchhoff, linear: linearElastic };

export function materialModel(
  material: SolidMaterial,
  dimension: number,
  moduli: Moduli = moduliOf(material),
): MaterialModel {
  switch (material.type) {
    case 'elastic':
      return material.model === 'mooneyRivlin'
        ? mooneyRivlin(moduli, material.areaShare)
        : ELASTIC[material.model](moduli);
    case 'plastic': {
      const flow = material.powerLaw ? powerLawHardening(material, material.powerLaw) : hardening(material);
      return (material.model === 'hencky' ? henckyPlasticity : plasticity)(moduli, flow, dimension);
    }
    case 'liquid':
      return liquid(material);
    case 'viscoplastic':
      return plasticity(moduli, herschelBulkley(material), dimension);
    case 'muscle':
      return holzapfelOgden(material);
  }
}
