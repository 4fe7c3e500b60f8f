import type { z } from 'zod';
import { choice, formula, group, quantity, variant, vectorFormula } from './options.ts';

const density = quantity({ label: 'Density', unit: 'kg/m³', above: 0, help: 'The density before any strain.' });

const elasticity = {
  density,
  youngModulus: quantity({ label: 'Young’s modulus', unit: 'Pa', above: 0, help: 'The stiffness at small strain.' }),
  poissonRatio: quantity({
    label: 'Poisson’s ratio',
    above: -1,
    max: 0.5,
    help: 'How much it narrows when stretched. Values near 0.5 shorten the time step; 0.5 itself needs tetrahedra.',
  }),
};

const yieldStress = quantity({
  label: 'Yield stress',
  unit: 'Pa',
  min: 0,
  help: 'The stress at which it starts to flow in a tensile test.',
});

const elasticMaterialSchema = variant(
  'elastic',
  { label: 'Elastic solid', help: 'Springs back from any strain.' },
  {
    ...elasticity,
    model: choice(['neoHookean', 'mooneyRivlin', 'stVenantKirchhoff', 'linear'], {
      label: 'Model',
      advanced: true,
      help: 'They agree at small strain, and all allow large rotations. Only neo-Hookean and Mooney–Rivlin suit large strain.',
    }).prefault('neoHookean'),
    areaShare: quantity({
      label: 'Area share',
      min: 0,
      max: 1,
      advanced: true,
      help: 'Mooney–Rivlin only: the share of the shear modulus that resists the stretching of areas rather than of fibres.',
    }).prefault(0.5),
  },
);

const plasticMaterialSchema = variant(
  'plastic',
  { label: 'Plastic solid', help: 'A metal: von Mises yield with isotropic hardening.' },
  {
    ...elasticity,
    yieldStress,
    hardeningModulus: quantity({
      label: 'Hardening modulus',
      unit: 'Pa',
      min: 0,
      help: 'The rise in yield stress per unit of plastic strain. Zero is perfect plasticity.',
    }).prefault(0),
    saturation: group(
      {
        stress: quantity({ label: 'Saturation stress', unit: 'Pa', above: 0, help: 'What the yield stress tends to.' }),
        exponent: quantity({ label: 'Saturation exponent', above: 0, help: 'δ in 1 − exp(−δ × plastic strain).' }),
      },
      { label: 'Saturating hardening', help: 'Hardening that levels off, added to the linear part.' },
    ).optional(),
    powerLaw: group(
      {
        strain: quantity({
          label: 'Reference strain',
          above: 0,
          help: 'ε₀ in yield stress × (1 + plastic strain/ε₀)ⁿ.',
        }),
        exponent: quantity({ label: 'Hardening exponent', above: 0, max: 1, help: 'n in that law.' }),
      },
      { label: 'Power-law hardening', help: 'Swift’s law, added to the linear part.' },
    ).optional(),
    model: choice(['neoHookean', 'hencky'], {
      label: 'Elastic model',
      advanced: true,
      help: 'The elastic part: neo-Hookean, or linear in logarithmic strain. They agree in metals.',
    }).prefault('neoHookean'),
  },
);

const viscoplasticMaterialSchema = variant(
  'viscoplastic',
  { label: 'Viscoplastic solid', help: 'A paste or foam that creeps above its yield stress (Herschel–Bulkley).' },
  {
    ...elasticity,
    yieldStress,
    consistency: quantity({
      label: 'Consistency',
      unit: 'Pa·sⁿ',
      above: 0,
      help: 'k in: shear stress = yield stress/√3 + k × (shear rate)ⁿ.',
    }),
    flowIndex: quantity({
      label: 'Flow index',
      min: 0.1,
      max: 10,
      help: 'n: below 1 it thins with shear, above 1 it thickens.',
    }).prefault(1),
  },
);

const exponential = {
  a: quantity({ label: 'Stiffness a', unit: 'Pa', min: 0, help: 'The stiffness at small strain.' }),
  b: quantity({ label: 'Exponent b', min: 0, help: 'How fast it stiffens with strain.' }).prefault(0),
};

const direction = (label: string): ReturnType<typeof vectorFormula> =>
  vectorFormula({ label, help: 'Before any strain. May vary with x, y and z.' }, ['x', 'y', 'z']);

const muscleMaterialSchema = variant(
  'muscle',
  { label: 'Muscle', help: 'Tissue with fibres and sheets that stiffen exponentially (Holzapfel–Ogden).' },
  {
    density,
    lameModulus: quantity({ label: 'Lamé modulus', unit: 'Pa', above: 0, help: 'λ, which resists change of volume.' }),
    matrix: group(
      { ...exponential, a: quantity({ label: 'Stiffness a', unit: 'Pa', above: 0, help: 'The shear modulus.' }) },
      { label: 'Matrix', help: 'The part that is the same in all directions.' },
    ),
    fibreDirection: direction('Fibre direction'),
    sheetDirection: direction('Sheet direction').optional(),
    fibres: group(exponential, { label: 'Fibres', help: 'Stiffness along the fibres.' }).optional(),
    sheets: group(exponential, { label: 'Sheets', help: 'Stiffness along the sheet direction.' }).optional(),
    coupling: group(exponential, { label: 'Coupling', help: 'Stiffness in shear between the two.' }).optional(),
    activeStress: formula({
      label: 'Active stress',
      unit: 'Pa',
      help: 'Tension along the fibres; positive shortens them. May vary with x, y, z and t.',
    }).prefault(0),
  },
);

const liquidMaterialSchema = variant(
  'liquid',
  { label: 'Unbroken liquid', help: 'An inviscid liquid for a solid body: it flows, but never splashes or merges.' },
  {
    density,
    bulkModulus: quantity({ label: 'Bulk modulus', unit: 'Pa', above: 0, help: 'Density × sound speed², at rest.' }),
    exponent: quantity({
      label: 'Exponent',
      min: 1,
      max: 20,
      advanced: true,
      help: 'γ: the pressure grows as densityᵞ.',
    }).prefault(1),
    initialPressure: formula({ label: 'Initial pressure', unit: 'Pa', help: 'May vary with x, y and z.' }, [
      'x',
      'y',
      'z',
    ]).prefault(0),
  },
);

export const solidMaterialSchemas = [
  elasticMaterialSchema,
  plasticMaterialSchema,
  viscoplasticMaterialSchema,
  muscleMaterialSchema,
  liquidMaterialSchema,
] as const;

export type SolidMaterial = z.output<(typeof solidMaterialSchemas)[number]>;
export type SolidMaterialOf<Type extends SolidMaterial['type']> = Extract<SolidMaterial, { type: Type }>;
