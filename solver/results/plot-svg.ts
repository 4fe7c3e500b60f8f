import { scaleLinear } from 'd3-scale';
import { categoryColour, formatWithin, openRange, type Range, rangeOf } from './colour-maps.ts';
import { axisTitle, type Curve, type Plot } from './plot.ts';

export interface SvgOptions {
  readonly width?: number;
  readonly height?: number;
  readonly title?: string;
  readonly fontFamily?: string;
}

const INK = '#212529';
const FONT_SIZE = 12;
const LINE_HEIGHT = 18;

/** Text as XML content or an attribute's value. Characters that XML forbids are dropped. */
export const escapeXml = (text: string): string =>
  text.replace(/[^\P{Cc}\t\n]|[\p{Cs}\uFFFE\uFFFF]/gu, '').replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

const round = (x: number): number => Math.round(x * 100) / 100;
const textWidth = (text: string): number =>
  [...text].reduce((sum, letter) => sum + (letter > '\u2e80' ? 1 : 0.62) * FONT_SIZE, 0);

const label = (x: number, y: number, text: string, attributes = ''): string =>
  `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${escapeXml(text)}</text>`;

/** The runs of readings between gaps. Of the points in one column of half a pixel, only the extremes are kept. */
function strokesOf({ x, y }: Curve, toX: (x: number) => number, toY: (y: number) => number): number[][][] {
  const strokes: number[][][] = [[]];
  let column: number[][] = [];
  const flush = (): void => {
    const heights = column.map(([, height]) => height);
    const [low, high] = rangeOf([heights]) ?? [0, 0];
    const kept = [0, heights.indexOf(low), heights.indexOf(high), column.length - 1];
    strokes[strokes.length - 1].push(...column.filter((_, k) => kept.includes(k)));
    column = [];
  };
  y.forEach((value, k) => {
    if (value === null || toX(x[k]) - column[0]?.[0] > 0.5) flush();
    if (value === null) strokes.push([]);
    else column.push([round(toX(x[k])), round(toY(value))]);
  });
  flush();
  return strokes.filter(({ length }) => length > 0);
}

function curveSvg(strokes: number[][][], style: Curve['style'], colour: string): string {
  const dots = (style === 'markers' ? strokes : strokes.filter(({ length }) => length === 1)).flat();
  const path = strokes.map((points) => `M${points.join('L')}`).join('');
  const dashes = style === 'dashed' ? ' stroke-dasharray="6 4"' : '';
  return [
    style === 'markers' || !path
      ? ''
      : `<path d="${path}" fill="none" stroke="${colour}" stroke-width="1.5" stroke-linejoin="round"${dashes}/>`,
    ...dots.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="${style === 'markers' ? 2.2 : 1}" fill="${colour}"/>`),
  ].join('');
}

function within(curve: Curve, [from, to]: Range): Curve {
  const inside = (_: unknown, k: number): boolean => curve.x[k] >= from && curve.x[k] <= to;
  return { ...curve, x: curve.x.filter(inside), y: curve.y.filter(inside) };
}

/** A chart as a self-contained SVG picture, dark on white. */
export function plotSvg(plot: Plot, options: SvgOptions = {}): string {
  const { width = 720, height = 360, title, fontFamily = 'DejaVu Sans, Helvetica, Arial, sans-serif' } = options;
  const xRange = openRange(plot.xRange ?? rangeOf(plot.curves.map(({ x }) => x)) ?? [0, 1]);
  const curves = plot.curves.map((curve) => within(curve, xRange));
  const readings = rangeOf(curves.map(({ y }) => y.map((value) => value ?? Number.NaN)));
  const yScale = scaleLinear(openRange(readings ?? [0, 1]), [0, 1]).nice(5);
  const yLabels = yScale
    .ticks(5)
    .map((tick) => ({ tick, text: formatWithin(tick, yScale.domain() as [number, number]) }));
  const left = 32 + Math.max(...yLabels.map(({ text }) => textWidth(text)));
  const right = width - 20;

  const heading: string[] = title ? [label(left, LINE_HEIGHT, title, 'font-size="14" font-weight="bold"')] : [];
  let [keyX, keyY] = [left, LINE_HEIGHT * (heading.length + (curves.length > 1 ? 1 : 0))];
  for (const [k, { name, style }] of curves.length > 1 ? curves.entries() : []) {
    if (keyX > left && keyX + 26 + textWidth(name) > right) [keyX, keyY] = [left, keyY + LINE_HEIGHT];
    const sample = (style === 'markers' ? [10] : [0, 20]).map((by) => [round(keyX + by), keyY - 4]);
    heading.push(curveSvg([sample], style, categoryColour(k)), label(keyX + 26, keyY, name));
    keyX += 42 + textWidth(name);
  }

  const top = keyY + 12;
  const bottom = height - 42 - (plot.note ? LINE_HEIGHT : 0);
  const xScale = scaleLinear(xRange, [left, right]);
  yScale.range([bottom, top]);
  const rule = (path: string): string => `<path d="${path}" stroke="#e3e6ea"/>`;
  const centred = 'text-anchor="middle"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${escapeXml(fontFamily)}" font-size="${FONT_SIZE}" fill="${INK}">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...heading,
    ...xScale
      .ticks(Math.max(3, width / 110))
      .flatMap((tick) => [
        rule(`M${round(xScale(tick))},${top}V${bottom}`),
        label(xScale(tick), bottom + 16, formatWithin(tick, xRange), centred),
      ]),
    ...yLabels.flatMap(({ tick, text }) => [
      rule(`M${round(left)},${round(yScale(tick))}H${right}`),
      label(left - 6, yScale(tick) + 4, text, 'text-anchor="end"'),
    ]),
    `<path d="M${round(left)},${top}V${bottom}H${right}" fill="none" stroke="#868e96"/>`,
    label((left + right) / 2, bottom + 35, axisTitle(plot.x), centred),
    label(0, 0, axisTitle(plot.y), `${centred} transform="translate(15 ${(top + bottom) / 2}) rotate(-90)"`),
    ...curves.map((curve, k) => curveSvg(strokesOf(curve, xScale, yScale), curve.style, categoryColour(k))),
    readings ? '' : label((left + right) / 2, (top + bottom) / 2, 'No readings', `${centred} fill="#868e96"`),
    plot.note ? label(left, height - 6, plot.note, 'font-size="10" fill="#5c636a"') : '',
    '</svg>\n',
  ]
    .filter(Boolean)
    .join('\n');
}
