/**
 * A packet is the length of a JSON text, that text, and the byte arrays it refers to. What JSON cannot hold is written
 * as `{ "\0": [kind, ...] }`.
 */
const TAG = '\0';

type Tagged = ['bytes', number, number] | ['map', [unknown, unknown][]] | ['number', string] | ['undefined'];

export function encodePacket(message: unknown): Uint8Array<ArrayBuffer> {
  const attachments: Uint8Array[] = [];
  let attached = 0;
  const tagged = (...parts: Tagged): unknown => ({ [TAG]: parts });
  // Not a replacer: JSON.stringify would first turn each Buffer into an array of numbers.
  const plain = (value: unknown): unknown => {
    if (value instanceof Uint8Array) {
      attachments.push(value);
      attached += value.length;
      return tagged('bytes', attached - value.length, attached);
    }
    if (value instanceof Map)
      return tagged(
        'map',
        [...value].map(([key, item]) => [plain(key), plain(item)]),
      );
    if (Array.isArray(value))
      return Array.from(value, (item) => (item === undefined ? tagged('undefined') : plain(item)));
    if (typeof value === 'number' && !Number.isFinite(value)) return tagged('number', String(value));
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
  };
  const text = new TextEncoder().encode(JSON.stringify(plain(message)));
  const packet = new Uint8Array(4 + text.length + attached);
  new DataView(packet.buffer).setUint32(0, text.length);
  let offset = 4;
  for (const part of [text, ...attachments]) {
    packet.set(part, offset);
    offset += part.length;
  }
  return packet;
}

export function decodePacket(packet: Uint8Array): unknown {
  const start = 4 + new DataView(packet.buffer, packet.byteOffset, packet.length).getUint32(0);
  return JSON.parse(new TextDecoder().decode(packet.subarray(4, start)), (_, value) => {
    const parts: Tagged | undefined = value?.[TAG];
    // A reviver leaves holes where it gives undefined, and array methods skip holes.
    if (!parts) return Array.isArray(value) ? Array.from(value) : value;
    // Copied, so that each array has a buffer of its own.
    if (parts[0] === 'bytes') return new Uint8Array(packet.subarray(start + parts[1], start + parts[2]));
    if (parts[0] === 'map') return new Map(parts[1]);
    return parts[0] === 'number' ? Number(parts[1]) : undefined;
  });
}
