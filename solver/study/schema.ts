import { z } from 'zod';
import { checkSchema } from '../case/schema/checks.ts';
import { group, itemName } from '../case/schema/options.ts';
import type { Settings } from '../case/settings.ts';

export const STUDY_FORMAT = 1;
export const MOST_MEMBERS = 1000;

const setting = z.union([z.number(), z.string(), z.boolean()]);
const { probe, value, over, statistic, from, to, threshold, reference, points, scale, times } = checkSchema.shape;

/** A number taken from a probe, with the keys that a check has for that. */
export const quantitySchema = group({
  name: itemName('quantity'),
  probe,
  value,
  over,
  statistic,
  from,
  to,
  threshold,
  reference,
  points,
  scale,
  times,
});

export const studySchema = group({
  format: z.literal(STUDY_FORMAT),
  name: z.string().max(200).optional(),
  /** A file relative to the study, or a gallery name. */
  case: z.string(),
  set: z.record(z.string(), setting).default({}),
  sweep: z.record(z.string(), z.array(setting).min(1)).optional(),
  resolution: group({
    ratio: z.number().min(1.1).max(4).default(Math.SQRT2),
    /** The case's own spacing if left out. */
    finest: z.number().positive().optional(),
  }).optional(),
  /** Read for each run, because they may use its parameters. */
  quantities: z.array(z.record(z.string(), z.unknown())).max(50).optional(),
});

export type Study = z.output<typeof studySchema>;
export type WrittenQuantity = z.input<typeof quantitySchema>;
/** A study as it is written, apart from its case. */
export type StudyPlan = Omit<z.input<typeof studySchema>, 'format' | 'case'>;

export const settingsLabel = (settings: Settings): string =>
  Object.entries(settings)
    .map(([key, part]) => `${key} = ${part}`)
    .join(', ');
