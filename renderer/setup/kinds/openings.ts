import { IconLogin2, IconLogout, IconWind } from '@tabler/icons-react';
import type { OpeningSpec } from '../../../solver/case/schema/openings.ts';
import type { ItemKind } from './kind.ts';
import { placingSection, sectionGlyphs, sectionHandles } from './sections.ts';

const TYPES = {
  inlet: { label: 'Inlet', colour: '#12a150', Icon: IconLogin2, keys: ['I'], value: { name: 'inlet', speed: 1 } },
  outlet: { label: 'Outlet', colour: '#e5484d', Icon: IconLogout, keys: ['O'], value: { name: 'outlet' } },
  freeStream: { label: 'Free stream', colour: '#0c9fb0', Icon: IconWind, value: { name: 'stream', speed: 1 } },
};

export const openings: ItemKind<OpeningSpec> = {
  key: 'openings',
  look: ({ type }) => TYPES[type as keyof typeof TYPES] ?? TYPES.inlet,
  tools: Object.entries(TYPES).map(([type, { value, colour, ...tool }]) => ({
    ...tool,
    id: type,
    menu: 'Opening',
    ...placingSection('openings', { ...value, type }),
  })),
  handles: sectionHandles,
  glyphs: (spec, { dimension }) => sectionGlyphs(spec, dimension),
};
