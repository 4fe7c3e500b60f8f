import { z } from 'zod';
import { caseSchema } from '../case/schema/case.ts';

/** The case format as JSON Schema, for an editor's completion and hints. */
export const caseJsonSchema = (): Record<string, unknown> =>
  z.toJSONSchema(caseSchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    reused: 'ref',
    override({ jsonSchema }) {
      if (jsonSchema.unit) jsonSchema.description = `${jsonSchema.description ?? ''} [${jsonSchema.unit}]`.trim();
      // These guide the workbench's forms, and a strict validator refuses keywords it does not know.
      for (const key of ['unit', 'widget', 'advanced', 'above', 'min', 'max', 'whole']) delete jsonSchema[key];
    },
  });
