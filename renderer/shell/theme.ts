import { createTheme } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };
const COMPACT = [
  'Autocomplete',
  'Button',
  'Checkbox',
  'MultiSelect',
  'NativeSelect',
  'NumberInput',
  'Radio',
  'SegmentedControl',
  'Select',
  'Switch',
  'Textarea',
  'TextInput',
];

export const theme = createTheme({
  primaryColor: 'blue',
  primaryShade: { light: 8, dark: 7 },
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif',
  fontSizes: { xs: '12px', sm: '13px', md: '14px', lg: '16px', xl: '20px' },
  colors: {
    dark: [
      '#d5d9e0',
      '#b4bac4',
      '#9199a6',
      '#69717e',
      '#3f4550',
      '#343942',
      '#2a2e36',
      '#21242b',
      '#1a1d22',
      '#131519',
    ],
  },
  components: {
    ...Object.fromEntries(COMPACT.map((name) => [name, compact])),
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Tooltip: { defaultProps: { openDelay: 400, fz: 'xs' } },
    Modal: { defaultProps: { centered: true } },
  },
});
