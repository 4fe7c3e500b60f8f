import earcut from 'earcut';
import { Complaint } from '../../case/problem.ts';
import { cross, dot, minus, type Point, plus } from '../point.ts';
import { requireFewTriangles } from './limits.ts';

const MOST_CORNERS = 10_000;

/** Triples of corners that cover a face: a fan if it is convex, and by ear clipping if not. */
function triangulate(points: readonly Point[]): number[] {
  const fan = points.slice(2).flatMap((_, k) => [0, k + 1, k + 2]);
  const normalOf = (a: number, b: number, c: number): number[] =>
    cross(minus(points[b], points[a]), minus(points[c], points[a]));
  const normals = points.slice(2).map((_, k) => normalOf(0, k + 1, k + 2));
  const normal = normals.reduce(plus);
  if (normals.every((own) => dot(own, normal) >= 0)) return fan;
  const sizes = normal.map(Math.abs);
  const ears = earcut(points.flatMap((point) => point.toSpliced(sizes.indexOf(Math.max(...sizes)), 1)));
  return ears.length > 0 && dot(normalOf(ears[0], ears[1], ears[2]), normal) < 0 ? ears.reverse() : ears;
}

/** Gathers faces that are given by vertex numbers, as triangles. */
export class Faces {
  readonly vertices: number[] = [];
  private readonly triangles: number[] = [];

  /** `where` names the face in a message. */
  add(face: readonly number[], where: () => string): void {
    const count = this.vertices.length / 3;
    if (face.length < 3 || face.length > MOST_CORNERS)
      throw new Complaint(`${where()}: a face has ${face.length} corners.`, 'Export the file again, as triangles.');
    if (!face.every((vertex) => Number.isInteger(vertex) && vertex >= 0 && vertex < count))
      throw new Complaint(
        `${where()}: a face uses a vertex that is not among the ${count} before it.`,
        'Export the file again.',
      );
    if (face.length === 3) this.triangles.push(face[0], face[1], face[2]);
    else
      for (const k of triangulate(face.map((vertex) => this.vertices.slice(3 * vertex, 3 * vertex + 3))))
        this.triangles.push(face[k]);
    requireFewTriangles(this.triangles.length / 3);
  }

  corners(): Float64Array {
    return new Float64Array(3 * this.triangles.length).map(
      (_, k) => this.vertices[3 * this.triangles[Math.floor(k / 3)] + (k % 3)],
    );
  }
}
