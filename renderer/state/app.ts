import { notifications } from '@mantine/notifications';
import { create } from 'zustand';

export type Screen = 'gallery' | 'setup' | 'results' | 'report' | 'study';

export const useApp = create<{ readonly screen: Screen }>(() => ({ screen: 'gallery' }));

export const showScreen = (screen: Screen): void => useApp.setState({ screen });

/** Tells the user of a failure, until they dismiss it. Made for `.catch(showError)`. */
export function showError(thrown: unknown): void {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  notifications.show({ id: message, color: 'red', message, autoClose: false, style: { whiteSpace: 'pre-line' } });
}

export const showNotice = (message: string): void => void notifications.show({ message });
