import type { SolidMaterial } from '../../case/schema/solid-materials.ts';
import { moduliOf } from '../../case/structure-settings.ts';
import { linearElastic, neoHookean, stVenantKirchhoff } from './elastic.ts';
import type { MaterialModel } from './model.ts';
import { holzapfelOgden } from './muscle.ts';
import { hardening, herschelBulkley, plasticity } from './plastic.ts';

const ELASTIC = { neoHookean, stVenantKirchhoff, linear: linearElastic };

export function materialModel(material: SolidMaterial, dimension: number): MaterialModel {
  const moduli = moduliOf(material);
  switch (material.type) {
    case 'elastic':
      return ELASTIC[material.model](moduli);
    case 'plastic':
      return plasticity(moduli, hardening(material), dimension);
    case 'viscoplastic':
      return plasticity(moduli, herschelBulkley(material), dimension);
    case 'muscle':
      return holzapfelOgden(material);
  }
}
