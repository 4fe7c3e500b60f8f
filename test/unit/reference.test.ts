import { expect, test } from 'vitest';
import { caseReference } from '../../solver/case/reference.ts';

test('docs/case-reference.md is current (renew it with: npx vitest run test/unit/reference.test.ts -u)', async () => {
  await expect(caseReference()).toMatchFileSnapshot('../../docs/case-reference.md');
});
