import { startShell } from './shell.ts';

// Not awaited: Electron becomes ready only once this module has finished.
void startShell();
