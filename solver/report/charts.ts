import type { Plot } from '../results/plot.ts';
import { plotSvg } from '../results/plot-svg.ts';
import { FIGURE_WIDTH, type Figure } from './document.ts';

export const chart = (plot: Plot, caption: string, height = 250): Figure => ({
  kind: 'figure',
  svg: plotSvg(plot, { width: FIGURE_WIDTH, height, fontFamily: 'inherit' }),
  caption,
});
