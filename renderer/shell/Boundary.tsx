import { Button, Code, Stack, Text } from '@mantine/core';
import { Component, type ReactNode } from 'react';

/** Keeps a fault in one workspace from taking the window, and the open case, with it. */
export class Boundary extends Component<{ readonly children: ReactNode }, { readonly fault?: Error }> {
  override state: { readonly fault?: Error } = {};

  static getDerivedStateFromError(fault: Error): { fault: Error } {
    return { fault };
  }

  override render(): ReactNode {
    if (!this.state.fault) return this.props.children;
    return (
      <Stack h="100%" align="center" justify="center" gap="xs" role="alert">
        <Text fw={600}>This workspace cannot be shown. Your case and runs are not affected.</Text>
        <Code>{this.state.fault.message}</Code>
        <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
      </Stack>
    );
  }
}
