import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';

/** Points in three coordinates, with triangles, lines or single points by the number of `corners`. */
export function polyData(positions: Float32Array | Float64Array, cells?: ArrayLike<number>, corners = 3): vtkPolyData {
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(positions, 3);
  if (!cells) return data;
  // vtk.js wants each cell's size before its points.
  const packed = new Uint32Array((cells.length / corners) * (corners + 1)).fill(corners);
  for (let k = 0; k < cells.length; k++) packed[k + Math.floor(k / corners) + 1] = cells[k];
  [data.getVerts(), data.getLines(), data.getPolys()][corners - 1].setData(packed);
  return data;
}
