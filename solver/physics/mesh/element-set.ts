import { HEADER_INTEGERS, type NeighbourTable } from '../../compute/graph/node.ts';
import { Indexed, overNeighbours, Particle } from '../../compute/graph/recording.ts';
import { Matrix, type Pass, type Scalar, type Subject, type Tensor, tensorSum, Vector } from '../../compute/index.ts';
import { Workspace } from '../../compute/memory.ts';
import { type Elements, elementCount, nodesOf, surfaceOf } from '../../geometry/elements.ts';
import type { Field, Property, ScalarField, VectorField } from '../../particles/field.ts';
import { ParticleSet } from '../../particles/particle-set.ts';
import type { StructureParticles } from '../structure/particles.ts';

const LONGEST_STEP = 65535;

/** A value that each element hands to each of its corners. */
export interface CornerField<T> {
  set(element: Subject, value: (corner: number) => T): void;
  /** The sum of what a node's elements hand it. */
  collect(node: Particle): T;
}

/**
 * The elements of a body whose particles are their nodes. An element gathers from its corners, and a node sums over a
 * list of its cluster's elements, so nothing is scattered. Elements carry nothing from one step to the next.
 */
export class ElementSet implements NeighbourTable {
  readonly set: ParticleSet;
  readonly volume: ScalarField;
  private readonly corners: VectorField;
  /** ∇₀N of each corner. */
  private readonly slopes: VectorField[];
  /** A node's number in the mesh, and its index since the particles were sorted. */
  private readonly number: ScalarField;
  private readonly index: ScalarField;
  private readonly lists: Workspace;
  private readonly measure: Pass;
  private shown: Uint32Array | undefined;

  constructor(
    private readonly nodes: StructureParticles,
    private readonly mesh: Elements,
  ) {
    const { engine, name, dimension, count } = nodes.set;
    this.set = new ParticleSet(engine, `${name} elements`, dimension);
    this.volume = this.set.scalar('volume');
    this.corners = this.set.field('corners', Vector.zero(dimension + 1));
    this.slopes = this.corners.columns.map((_, k) => this.set.vector(`slope${k}`));
    this.number = nodes.set.scalar('number');
    this.index = nodes.set.scalar('index', { scratch: true });
    this.lists = new Workspace(engine.arena);
    for (let node = 0; node < count; node++) this.number.values[node] = node;
    this.measure = this.set.pass('preparation', (element) => {
      const [first, ...others] = this.nodesOf(element).map((node) => nodes.reference.of(node));
      const edges = new Matrix(others.flatMap((place) => place.sub(first).parts));
      const slopes = others.map((_, k) => edges.inverse().column(k));
      for (const [k, slope] of [tensorSum(slopes).neg(), ...slopes].entries()) this.slopes[k].set(element, slope);
      this.volume.set(element, edges.determinant().div(dimension === 2 ? 2 : 6));
    });
  }

  get headers(): number {
    return this.lists.address;
  }

  /** Links the elements to the nodes in their sorted order, if that is not done yet. */
  connect(): void {
    if (this.set.count > 0) return;
    const indices = this.indices();
    const sorted = { ...this.mesh, corners: this.mesh.corners.map((node) => indices[node]) };
    const lowest = Uint32Array.from({ length: elementCount(sorted) }, (_, k) => Math.min(...nodesOf(sorted, k)));
    const order = lowest.map((_, k) => k).sort((a, b) => lowest[a] - lowest[b] || a - b);
    const { lanes } = this.set.engine;
    const lists = Array.from({ length: Math.ceil(indices.length / lanes) }, (): number[] => []);
    this.set.add(order.length);
    order.forEach((element, row) => {
      this.corners.write(row, nodesOf(sorted, element));
      for (const node of nodesOf(sorted, element)) {
        const list = lists[Math.floor(node / lanes)];
        // An element that has no corner in the cluster adds nothing, so it can bridge a long gap.
        while (row - (list.at(-1) ?? row) > LONGEST_STEP) list.push(list[list.length - 1] + LONGEST_STEP);
        if (list.at(-1) !== row) list.push(row);
      }
    });
    for (let node = 0; node < indices.length; node++) this.index.values[node] = node;
    this.store(lists);
    this.measure.run();
  }

  /** The surface in 3D, and the elements themselves in 2D. */
  triangles(): Uint32Array {
    if (!this.shown) {
      const indices = this.indices();
      this.shown = (this.mesh.dimension === 2 ? this.mesh.corners : surfaceOf(this.mesh).cells).map((k) => indices[k]);
    }
    return this.shown;
  }

  nodesOf(element: Particle): Particle[] {
    return this.corners.of(element).parts.map((index) => new Indexed(this.nodes.set, index));
  }

  slope(element: Particle, corner: number): Vector {
    return this.slopes[corner].of(element);
  }

  /** A nodal field at an element's middle. */
  mean<T extends Tensor<T>>(element: Particle, field: Property<T>): T {
    const values = this.nodesOf(element).map((node) => field.of(node));
    const sum = tensorSum(values);
    return sum.withParts(sum.parts.map((part) => part.div(values.length)));
  }

  /** Σ term(node, ∇₀N) over an element's corners: a gradient or a divergence. */
  derivative<T extends Tensor<T>>(element: Particle, term: (node: Particle, slope: Vector) => T): T {
    return tensorSum(this.nodesOf(element).map((node, corner) => term(node, this.slope(element, corner))));
  }

  gradient(element: Particle, field: Property<Vector>): Matrix {
    return this.derivative(element, (node, slope) => field.of(node).outer(slope));
  }

  /** Folds a term over the elements around a node; `isOwn` is 1 for those, and 0 for the others that are listed. */
  around<T extends Tensor<T>>(fold: 'add' | 'max', node: Particle, term: (element: Particle, isOwn: Scalar) => T): T {
    const element = new Particle(this.set, 'j');
    const matches = this.corners.of(element).parts.map((corner) => corner.eq(this.index.of(node)));
    return overNeighbours(fold, this, term(element, matches.reduce((a, b) => a.or(b)).choose(1, 0)));
  }

  cornerField<T extends Tensor<T>>(name: string, zero: T): CornerField<T> {
    const fields: Field<T>[] = this.slopes.map((_, corner) => this.set.field(`${name}${corner}`, zero));
    return {
      set(element, value) {
        for (const [corner, field] of fields.entries()) field.set(element, value(corner));
      },
      collect: (node) =>
        this.around('add', node, (element) =>
          this.corners
            .of(element)
            .parts.reduce((rest, index, k) => index.eq(this.index.of(node)).choose(fields[k].of(element), rest), zero),
        ),
    };
  }

  private indices(): Uint32Array {
    const indices = new Uint32Array(this.nodes.set.count);
    for (let index = 0; index < indices.length; index++) indices[this.number.values[index]] = index;
    return indices;
  }

  private store(lists: readonly (readonly number[])[]): void {
    const entries = lists.reduce((sum, list) => sum + list.length, 0);
    const headers = this.lists.integers(HEADER_INTEGERS * lists.length + Math.ceil(entries / 2));
    let address = this.headers + 4 * HEADER_INTEGERS * lists.length;
    lists.forEach((list, cluster) => {
      const steps = list.map((row, k) => row - (list[k - 1] ?? row));
      new Uint16Array(headers.buffer, address, steps.length).set(steps);
      headers.set([address, address + 2 * steps.length, list[0]], HEADER_INTEGERS * cluster);
      address += 2 * steps.length;
    });
  }
}
