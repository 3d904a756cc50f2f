// Whether the model fits: rescaled waits between events against what a right model would give.

import { byId, html, pill, show, waiting } from './dom.js';
import { label, line, picture } from './drawing.js';

/** @import {Spot} from './drawing.js' */
/** @import {Posterior, Residuals} from './types.js' */

const HEIGHT = 230;
const BOTTOM = 22;
/** With thousands of events, even a harmless difference this small leaves the band. */
const SMALL_DISTANCE = 0.05;

/** @param {Residuals} residuals @returns {[string, string, string]} */
function verdict({ distance, limit }) {
  if (distance <= limit) return ['ok', 'Fits well', 'The waits between events are as the model expects.'];
  if (distance <= Math.max(SMALL_DISTANCE, 1.5 * limit)) return ['warn', 'Fits roughly', 'The waits differ a little from what the model expects.'];
  return ['bad', 'Fits poorly', 'The model misses part of the pattern, so treat its forecasts with care.'];
}

/** The quantile plot with its diagonal laid flat, where small departures show. @param {Residuals} residuals @param {number} width */
function chart({ quantiles, limit, distance }, width) {
  const reach = 1.25 * Math.max(limit, distance);
  const zero = (HEIGHT - BOTTOM) / 2;
  const y = (/** @type {number} */ excess) => zero - (zero * excess) / reach;
  /** @type {Spot[]} */
  const spots = quantiles.map((wait, index) => [wait * width, y(index / (quantiles.length - 1) - wait)]);
  return picture(
    width,
    HEIGHT,
    'How far the waits between events depart from the model',
    line('band loose', [0, y(limit)], [width, y(limit)], [width, y(-limit)], [0, y(-limit)]),
    line('usual', [0, zero], [width, zero]),
    line('curve rate', ...spots),
    label([0, 11], 'start', '↑ more waits this short than expected'),
    label([0, HEIGHT - BOTTOM - 2], 'start', '↓ fewer'),
    label([0, HEIGHT - 4], 'start', 'short waits'),
    label([width, HEIGHT - 4], 'end', 'long waits'),
  );
}

/** @param {Posterior | undefined} posterior */
export function showResiduals(posterior) {
  const holder = byId('residuals');
  const residuals = posterior?.residuals;
  if (!residuals || residuals.quantiles.length < 2) return show(holder, waiting('Too few events to tell yet.'));
  const [tone, title, sentence] = verdict(residuals);
  show(
    holder,
    html('p', {}, pill(tone, title), ` ${sentence}`),
    chart(residuals, holder.clientWidth),
    html('p', { class: 'note' }, 'Each wait is measured in events expected (rescaled time). With a right model the line stays in the grey band 19 times in 20.'),
  );
}
