import type { Located } from './neighbour-list.ts';
import type { NeighbourSearch } from './neighbour-search.ts';
import type { Cloud, Reader } from './sampling.ts';

/** Searches the particles of a running simulation through their box tree, across periodic ends too. */
export function liveCloud(
  { tree, position }: Located,
  search: NeighbourSearch,
  origin: readonly number[],
  volume: Reader,
): Cloud {
  const shifts = origin.reduce<number[][]>(
    (partial, _, axis) => {
      const length = search.periodicity[axis]?.length;
      return partial.flatMap((shift) => (length ? [0, -length, length] : [0]).map((by) => [...shift, by]));
    },
    [[]],
  );
  return {
    volume,
    near(point, radius, visit) {
      const axes = position.arrays;
      const offset = origin.map(() => 0);
      const reach = radius + search.slack;
      for (const shift of shifts) {
        const centre = point.map((x, axis) => x - origin[axis] + shift[axis]);
        const [low, high] = [-reach, reach].map((by) => centre.map((x) => x + by));
        tree.visit(low, high, (index) => {
          for (let axis = 0; axis < axes.length; axis++) offset[axis] = axes[axis][index] - centre[axis];
          visit(index, offset);
        });
      }
    },
  };
}
