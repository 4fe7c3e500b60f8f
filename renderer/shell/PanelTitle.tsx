import { Text } from '@mantine/core';
import type { ReactElement } from 'react';

export const PanelTitle = ({ children }: { readonly children: string }): ReactElement => (
  <Text component="h2" fz={11} fw={600} c="dimmed" tt="uppercase" lts={0.4} mt={8}>
    {children}
  </Text>
);
