import type { ReactNode } from 'react';
import { useDocument } from '../state/document.ts';

export function SetupWorkspace(): ReactNode {
  const text = useDocument((state) => state.text);
  return <pre style={{ margin: 0, padding: 16, height: '100%', overflow: 'auto' }}>{text}</pre>;
}
