import { type Formula, formulaValue, parseFormula } from './expression.ts';
import type { FluidMaterial } from './schema/fluid.ts';

type Flowing = Pick<FluidMaterial, 'viscosity' | 'rheology'>;

/** Papanastasiou (1987). Under the floor the difference would be lost to rounding, while its true value is flat. */
const YIELD = 'yieldStress * (1 - exp(-max(regularisation*rate, 0.001))) / max(rate, 0.001/regularisation)';
const POWER = 'consistency * pow(max(rate, 1/regularisation), flowIndex - 1)';

/** What each law adds to the material's own viscosity. Cross's is Shao and Lo (2003), eq. 24. */
const LAWS: Record<NonNullable<Flowing['rheology']>['type'], string> = {
  bingham: YIELD,
  cross: '(restViscosity - viscosity) / (1 + pow(max(timeConstant*rate, 1e-20), exponent))',
  powerLaw: POWER,
  herschelBulkley: `${YIELD} + ${POWER}`,
};

/** The apparent viscosity as a formula in `rate`, the shear rate √(2D:D). The solver and the flow curve share it. */
export function viscosityLaw({ viscosity, rheology }: Flowing): Formula {
  if (!rheology) return viscosity;
  const { type, ...constants } = rheology;
  const parameters = new Map(Object.entries({ ...constants, viscosity }));
  return parseFormula(`viscosity + ${LAWS[type]}`, { parameters, variables: ['rate'] });
}

export const viscosityAt = (material: Flowing, rate: number): number => formulaValue(viscosityLaw(material), { rate });

export interface FlowCurve {
  /** In 1/s, evenly spaced on a logarithmic axis. */
  readonly rates: number[];
  readonly viscosities: number[];
  readonly stresses: number[];
}

/** From a decade below the shear rate at which the law bends, to at least 1000/s. */
export function flowCurve(material: Flowing, points = 121): FlowCurve {
  const { rheology } = material;
  const bend = 1 / (rheology ? (rheology.type === 'cross' ? rheology.timeConstant : rheology.regularisation) : 1);
  const [low, high] = [bend / 10, Math.max(1000, 1000 * bend)];
  const law = viscosityLaw(material);
  const rates = Array.from({ length: points }, (_, k) => low * (high / low) ** (k / (points - 1)));
  const viscosities = rates.map((rate) => formulaValue(law, { rate }));
  return { rates, viscosities, stresses: rates.map((rate, k) => rate * viscosities[k]) };
}
