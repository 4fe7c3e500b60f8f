/** The names in a run folder, always with forward slashes. */
export const CASE_FILE = 'case.json';
export const RECORD_FILE = 'run.json';
export const FRAME_INDEX_FILE = 'frames.pvd';
export const HEALTH_FILE = 'health.csv';
export const CHECKPOINT_FILE = 'checkpoint.bin';
export const FRAMES_FOLDER = 'frames';
export const PROBES_FOLDER = 'probes';
export const FILES_FOLDER = 'files';
export const WALLS_FILE = 'walls.vtp';

/** All that a run writes, and so all that replacing a run removes. */
export const RUN_CONTENTS: readonly string[] = [
  CHECKPOINT_FILE,
  FRAME_INDEX_FILE,
  FRAMES_FOLDER,
  PROBES_FOLDER,
  HEALTH_FILE,
  WALLS_FILE,
  FILES_FOLDER,
  CASE_FILE,
  RECORD_FILE,
];

export interface FrameEntry {
  readonly time: number;
  /** Relative to the run folder. */
  readonly file: string;
}

export const frameFile = (index: number): string => `${FRAMES_FOLDER}/frame_${String(index).padStart(5, '0')}.vtp`;

const escaped = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** A probe's table. Characters and names that some file system forbids are written as %XX. */
export const probeFile = (name: string): string =>
  `${PROBES_FOLDER}/${name.replace(/[\p{Cc}"%*/:<>?\\|]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d)$)./giu, escaped)}.csv`;
