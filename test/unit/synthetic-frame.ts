/**
 * A frame of particles on a lattice that fills a box, where `keep` allows. `fields` maps a name to a function of the
 * point, which gives a number or the parts of a vector.
 */
export function latticeFrame({ min, max, spacing, fields = {}, keep = () => true, body = () => 0, time = 0 }) {
  const counts = min.map((x, axis) => Math.round((max[axis] - x) / spacing));
  const points = [];
  for (let k = 0; k < counts.reduce((a, b) => a * b); k++) {
    let rest = k;
    const point = counts.map((count, axis) => {
      const cell = rest % count;
      rest = Math.floor(rest / count);
      return min[axis] + (cell + 0.5) * spacing;
    });
    if (keep(point)) points.push(point);
  }
  const padded = (value) => (Array.isArray(value) ? [...value, 0, 0].slice(0, 3) : value);
  return {
    time,
    count: points.length,
    position: Float64Array.from(points.flatMap(padded)),
    body: Uint8Array.from(points.map(body)),
    volume: new Float32Array(points.length).fill(spacing ** min.length),
    fields: Object.fromEntries(
      Object.entries(fields).map(([name, at]) => [
        name,
        Float32Array.from(points.flatMap((point) => padded(at(point)))),
      ]),
    ),
  };
}
