import { contextBridge, ipcRenderer } from 'electron';
import { type Bridge, CHANNEL } from './host/protocol.ts';

const bridge: Bridge = {
  send: (packet) => ipcRenderer.send(CHANNEL, packet),
  // The event stays here: through it a page could reach ipcRenderer itself.
  listen: (receive) => void ipcRenderer.on(CHANNEL, (_, packet) => receive(packet)),
};

contextBridge.exposeInMainWorld('spindriftBridge', bridge);
