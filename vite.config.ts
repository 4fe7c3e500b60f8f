import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  logLevel: 'warn',
  build: { outDir: '../dist/window', emptyOutDir: true, chunkSizeWarningLimit: 8000, reportCompressedSize: false },
});
