import type { FrameEntry } from './layout.ts';

/** A ParaView collection. */
export const frameIndexText = (frames: readonly FrameEntry[]): string =>
  [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    '  <Collection>',
    ...frames.map(({ time, file }) => `    <DataSet timestep="${time}" part="0" file="${file}"/>`),
    '  </Collection>',
    '</VTKFile>\n',
  ].join('\n');

export const parseFrameIndex = (text: string): FrameEntry[] =>
  Array.from(text.matchAll(/<DataSet timestep="([^"]+)" part="0" file="(frames\/[\w-]+\.vtp)"/g), ([, time, file]) => ({
    time: Number(time),
    file,
  }));
