import { PassLowering } from './code/lower.ts';
import type { Engine } from './engine.ts';
import { NEUTRAL } from './graph/node.ts';
import type { Recording } from './graph/recording.ts';
import { realView, Workspace } from './memory.ts';

/** Particles in a chunk. Reductions are gathered chunk by chunk, so these must not depend on the thread count. */
const NEIGHBOUR_CHUNK = 256;
const STREAMING_CHUNK = 4096;

/** One compiled sweep over a set of particles. `Name` names its reductions. */
export class Pass<Name extends string = never> {
  private readonly partials: Workspace;
  private readonly launch: (clusters: number, clustersPerChunk: number) => void;
  private clustersPerChunk = 1;

  constructor(
    private readonly engine: Engine,
    name: string,
    readonly recording: Recording,
    private readonly names: readonly Name[],
  ) {
    this.partials = new Workspace(engine.arena);
    this.launch = engine.routine(name, (writer, args) => {
      const lowering = new PassLowering(name, recording, writer, args);
      this.clustersPerChunk = (lowering.visitsNeighbours ? NEIGHBOUR_CHUNK : STREAMING_CHUNK) / engine.lanes;
      lowering.write({ clustersPerChunk: this.clustersPerChunk, address: () => this.partials.address });
    });
  }

  run(): Record<Name, number> {
    const { lanes, bytes, arena } = this.engine;
    const { reductions, rows } = this.recording;
    const clusters = Math.ceil(rows.count / lanes);
    const rowLength = reductions.length * lanes;
    const length = Math.ceil(clusters / this.clustersPerChunk) * rowLength;
    const address = this.partials.reserve(length * bytes);
    this.launch(clusters, this.clustersPerChunk);

    const partials = realView(arena.memory.buffer, bytes, address, length);
    const results = {} as Record<Name, number>;
    reductions.forEach(({ fold }, k) => {
      let result = NEUTRAL[fold];
      for (let row = k * lanes; row < length; row += rowLength) {
        for (let at = row; at < row + lanes; at++) {
          const share = partials[at];
          result = fold === 'add' ? result + share : fold === 'max' ? Math.max(result, share) : Math.min(result, share);
        }
      }
      results[this.names[k]] = result;
    });
    return results;
  }
}
