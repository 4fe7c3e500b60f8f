import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { create, type Font } from 'fontkit';
import { installedFile } from '../install.ts';

export type Style = 'regular' | 'bold' | 'mono';

export interface Face {
  readonly name: string;
  readonly bytes: Buffer;
  readonly font: Font;
  /** Which font of a collection. */
  readonly member?: string;
}

const STYLE_FILES = { regular: 'DejaVuSans', bold: 'DejaVuSans-Bold', mono: 'DejaVuSansMono' };
const SYSTEM_FOLDERS = [
  '/usr/share/fonts',
  '/usr/local/share/fonts',
  join(homedir(), '.local/share/fonts'),
  '/System/Library/Fonts',
  join(process.env.WINDIR ?? 'C:\\Windows', 'Fonts'),
];
/** The system fonts worth trying for scripts that DejaVu lacks. */
const WIDE_FONTS =
  /^(NotoSans\w*-Regular|DroidSansFallback\w*|wqy-microhei|msyh|malgun|Nirmala|LeelawUI|Arial Unicode)\.(ttf|ttc|otf)$/i;

const packaged = (file: string): Buffer => readFileSync(createRequire(installedFile('package.json')).resolve(file));

function faceOf(name: string, bytes: Buffer): Face {
  const opened = create(bytes);
  if (!('fonts' in opened)) return { name, bytes, font: opened };
  return { name, bytes, font: opened.fonts[0], member: opened.fonts[0].postscriptName ?? undefined };
}

/** WOFF as plain TrueType. Left packed, the font library would inflate every outline again for each glyph. */
function unpacked(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const directory = Buffer.alloc(12 + 16 * count);
  woff.copy(directory, 0, 4, 8);
  directory.writeUInt16BE(count, 4);
  const parts = [directory];
  for (let k = 0, end = directory.length; k < count; k++) {
    const [tag, offset, stored, length, sum] = [0, 4, 8, 12, 16].map((at) => woff.readUInt32BE(44 + 20 * k + at));
    const table = woff.subarray(offset, offset + stored);
    for (const [word, value] of [tag, sum, end, length].entries())
      directory.writeUInt32BE(value, 12 + 16 * k + 4 * word);
    parts.push(Buffer.concat([stored < length ? inflateSync(table) : table], 4 * Math.ceil(length / 4)));
    end += 4 * Math.ceil(length / 4);
  }
  return Buffer.concat(parts);
}

function* spareFaces(folders: readonly string[]): Generator<Face> {
  const attempt = <T>(read: () => T[]): T[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  for (const folder of folders) {
    const files = attempt(() => readdirSync(folder, { recursive: true, encoding: 'utf8' }));
    for (const file of files.filter((path) => WIDE_FONTS.test(basename(path))).sort())
      yield* attempt(() => [faceOf(basename(file).replace(/\W/g, ''), readFileSync(join(folder, file)))]);
  }
  yield faceOf('unifont', unpacked(packaged('@fontsource/unifontex/files/unifontex-latin-400-normal.woff')));
}

/** Finds a font for each character: DejaVu, then the system's, then Unifont, which is coarse but has nearly all. */
export class Fonts {
  private readonly styles: Record<Style, Face>;
  private readonly spares: Face[] = [];
  private readonly unopened: Generator<Face>;

  constructor(systemFolders: readonly string[] = SYSTEM_FOLDERS) {
    const own = (style: Style): Face => faceOf(style, packaged(`dejavu-fonts-ttf/ttf/${STYLE_FILES[style]}.ttf`));
    this.styles = { regular: own('regular'), bold: own('bold'), mono: own('mono') };
    this.unopened = spareFaces(systemFolders);
  }

  faceFor(character: string, style: Style): Face {
    const has = ({ font }: Face): boolean => font.hasGlyphForCodePoint(character.codePointAt(0) as number);
    const known = [this.styles[style], this.styles.regular, ...this.spares].find(has);
    if (known) return known;
    for (let next = this.unopened.next(); !next.done; next = this.unopened.next()) {
      this.spares.push(next.value);
      if (has(next.value)) return next.value;
    }
    return this.styles.regular;
  }
}
