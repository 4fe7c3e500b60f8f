import { create } from 'zustand';
import { decodePacket, encodePacket } from '../../electron/host/packets.ts';
import type { Bridge, HostCalls, HostEvent, Machine, Reply, Request } from '../../electron/host/protocol.ts';
import { InputError } from '../../solver/case/problem.ts';

type Remote = {
  readonly [Name in keyof HostCalls]: (...args: Parameters<HostCalls[Name]>) => Promise<ReturnType<HostCalls[Name]>>;
};

const RETRY_MILLISECONDS = 2000;
const LOST = 'The connection to Spindrift is lost. Check that it is still running.';

/** `machine` arrives just after the window opens. */
export const useHost = create<{ readonly machine?: Machine; readonly lost: boolean }>(() => ({ lost: false }));

const pending = new Map<number, { resolve(value: unknown): void; reject(reason: Error): void }>();
const listeners = new Set<(event: HostEvent) => void>();
let lastId = 0;
let transport: Bridge['send'] | undefined;

function receive(packet: Uint8Array): void {
  const reply = decodePacket(packet) as Reply;
  if ('event' in reply) {
    for (const listener of listeners) listener(reply.event);
    return;
  }
  const caller = pending.get(reply.id);
  pending.delete(reply.id);
  if ('error' in reply) caller?.reject(new InputError(reply.error, reply.problems));
  else caller?.resolve(reply.value);
}

/** Keeps trying, so that the window outlives a dropped SSH tunnel. */
function socketTransport(): Bridge['send'] {
  const queue: Uint8Array[] = [];
  const open = (): WebSocket => {
    const fresh = new WebSocket(`ws://${location.host}/socket${location.search}`);
    fresh.binaryType = 'arraybuffer';
    fresh.onmessage = ({ data }) => receive(new Uint8Array(data));
    fresh.onopen = () => {
      queue.splice(0).forEach(send);
      useHost.setState({ lost: false });
    };
    fresh.onclose = () => {
      useHost.setState({ lost: true });
      for (const { reject } of pending.values()) reject(new InputError(LOST));
      pending.clear();
      queue.length = 0;
      setTimeout(() => (socket = open()), RETRY_MILLISECONDS);
    };
    return fresh;
  };
  const send = (packet: Uint8Array): void => {
    if (socket.readyState === WebSocket.OPEN) socket.send(packet as Uint8Array<ArrayBuffer>);
    else queue.push(packet);
  };
  let socket = open();
  return send;
}

function connect(): Bridge['send'] {
  const bridge = (globalThis as { spindriftBridge?: Bridge }).spindriftBridge;
  bridge?.listen(receive);
  return bridge ? bridge.send : socketTransport();
}

function ask(call: keyof HostCalls, args: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (useHost.getState().lost) throw new InputError(LOST);
    transport ??= connect();
    pending.set(++lastId, { resolve, reject });
    transport(encodePacket({ id: lastId, call, args } satisfies Request));
  });
}

/** The host's calls as promises. They fail with an InputError whose message is fit to show. */
export const host = new Proxy({} as Remote, {
  get:
    (_, call: keyof HostCalls) =>
    (...args: unknown[]) =>
      ask(call, args),
});

/** Gives the function that stops listening. */
export function onHostEvent(listener: (event: HostEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
