// Events by longitude and latitude, coloured by cluster. There are no tiles, so nothing is fetched.

import { hues } from './clusters.js';
import { byId, show, svg } from './dom.js';
import { circle, label, line, picture, roundDown, sizer } from './drawing.js';
import { number } from './format.js';
import { shade } from './shading.js';

/** @import {Cluster} from './clusters.js' */
/** @import {ForecastMap, SeenEvent} from './types.js' */

const HEIGHT = 320;
const PADDING = 20;
const KM_PER_DEGREE = 111.2;
const SMALLEST_DEGREES = 0.005;

/** @param {number[]} values */
const extent = (values) => Math.max(...values) - Math.min(...values);
/** @param {number[]} values */
const middle = (values) => (Math.max(...values) + Math.min(...values)) / 2;

/** Round angles within `reach` of `centre`. @param {number} centre @param {number} reach */
function graticule(centre, reach) {
  const step = roundDown(reach);
  const first = Math.ceil((centre - reach) / step);
  return Array.from({ length: Math.floor((centre + reach) / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} angle @param {string} sides the letters for positive and negative angles */
function degrees(angle, sides) {
  const signed = ((angle + 540) % 360) - 180;
  return `${Number(Math.abs(signed).toFixed(4))}°${sides[signed < 0 ? 1 : 0]}`;
}

/** @param {SeenEvent[]} events @param {Cluster[]} clusters @param {ForecastMap} [forecast] */
export function showMap(events, clusters, forecast) {
  const placed = events.filter((event) => event.latitude !== undefined && event.longitude !== undefined);
  const holder = byId('map');
  byId('map-card').hidden = placed.length === 0;
  if (placed.length === 0) return show(holder);

  const latitudes = placed.map((event) => event.latitude ?? 0);
  const signed = placed.map((event) => event.longitude ?? 0);
  // A region that straddles 180 degrees is narrower when counted from 0 to 360.
  const eastward = signed.map((longitude) => (longitude + 360) % 360);
  const longitudes = extent(eastward) < extent(signed) - 1 ? eastward : signed;
  const [east, north] = [middle(longitudes), middle(latitudes)];
  const squeeze = Math.max(0.05, Math.cos((north * Math.PI) / 180));
  const width = Math.max(holder.clientWidth, 4 * PADDING);
  const perDegree = Math.min(
    (width - 2 * PADDING) / (Math.max(SMALLEST_DEGREES, extent(longitudes)) * squeeze),
    (HEIGHT - 2 * PADDING) / Math.max(SMALLEST_DEGREES, extent(latitudes)),
  );
  const x = (/** @type {number} */ longitude) => width / 2 + (longitude - east) * squeeze * perDegree;
  const y = (/** @type {number} */ latitude) => HEIGHT / 2 - (latitude - north) * perDegree;

  const shading =
    forecast &&
    shade(forecast, (west, bottom, right, top) => {
      const turn = 360 * Math.round((east - west) / 360);
      const [from, to] = [x(west + turn), x(right + turn)];
      return [[from, y(bottom)], [to, y(bottom)], [to, y(top)], [from, y(top)]];
    });
  show(byId('map-shading'), shading?.note ?? '');

  const size = sizer(events);
  const hueOf = hues(clusters);
  const dots = placed
    .map((event, index) => ({ event, index, hue: hueOf(event) }))
    .sort((a, b) => Number(a.hue !== 'loose') - Number(b.hue !== 'loose') || size(b.event) - size(a.event))
    .map(({ event, index, hue }) => circle(`soft ${hue}`, [x(longitudes[index]), y(latitudes[index])], 1.7 + 11 * size(event) ** 2));
  const km = roundDown((width / 4 / perDegree) * KM_PER_DEGREE);
  const rulerStart = width - 10 - (km / KM_PER_DEGREE) * perDegree;
  show(
    holder,
    picture(
      width,
      HEIGHT,
      'Map of recent events',
      svg('rect', { class: 'ground', width, height: HEIGHT, rx: 6 }),
      shading?.cells ?? svg('g'),
      ...graticule(east, width / 2 / squeeze / perDegree).flatMap((longitude) => [
        line('grid', [x(longitude), 0], [x(longitude), HEIGHT]),
        x(longitude) < width - 55 && label([x(longitude) + 3, HEIGHT - 5], 'start', degrees(longitude, 'EW')),
      ]),
      ...graticule(north, HEIGHT / 2 / perDegree)
        .filter((latitude) => Math.abs(latitude) <= 90 && y(latitude) > 16 && y(latitude) < HEIGHT - 16)
        .flatMap((latitude) => [
          line('grid', [0, y(latitude)], [width, y(latitude)]),
          label([4, y(latitude) - 3], 'start', degrees(latitude, 'NS')),
        ]),
      svg('g', {}, ...dots),
      line('ruler', [rulerStart, 18], [rulerStart, 22], [width - 10, 22], [width - 10, 18]),
      label([width - 14, 16], 'end', `${number(km)} km`),
    ),
  );
}
