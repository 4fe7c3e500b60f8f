import { decodeLoosely, lineAt } from '../../case/text.ts';
import { Faces } from './faces.ts';
import { numberIn } from './limits.ts';

/** The corners of the triangles of a Wavefront file. A negative vertex number counts back from the latest. */
export function readObj(bytes: Uint8Array): Float64Array {
  const text = decodeLoosely(bytes).replace(/\\\r?\n/g, ' ');
  const faces = new Faces();
  for (const match of text.matchAll(/^[ \t]*([vf])[ \t]([^\r\n#]*)/gim)) {
    const words = match[2].trim().split(/\s+/);
    const line = (): number => lineAt(text, match.index);
    const vertex = (word: string): number => {
      const number = numberIn(word.split('/')[0], line);
      return number < 0 ? faces.vertices.length / 3 + number : number - 1;
    };
    if (match[1].toLowerCase() === 'f') faces.add(words.map(vertex), () => `Line ${line()}`);
    else for (let axis = 0; axis < 3; axis++) faces.vertices.push(numberIn(words[axis], line));
  }
  return faces.corners();
}
