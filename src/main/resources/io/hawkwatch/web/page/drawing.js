// Pieces shared by the small SVG charts.

import { svg } from './dom.js';

/** @import {Child} from './dom.js' */
/** @import {SeenEvent} from './types.js' */
/** @typedef {[number, number]} Spot */

/** @param {number} width @param {number} height @param {string} label @param {...Child} children */
export const picture = (width, height, label, ...children) =>
  svg('svg', { width, height, role: 'img', 'aria-label': label }, ...children);

/** @param {Spot[]} spots */
export const path = (spots) => `M${spots.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

/** @param {string} style @param {...Spot} spots */
export const line = (style, ...spots) => svg('path', { class: style, d: path(spots) });

/** @param {string} style @param {Spot} spot @param {number} radius */
export const circle = (style, [x, y], radius) =>
  svg('circle', { class: style, cx: x.toFixed(1), cy: y.toFixed(1), r: radius.toFixed(1) });

/** @param {Spot} spot @param {'start' | 'middle' | 'end'} anchor @param {string} text */
export const label = ([x, y], anchor, text) =>
  svg('text', { x: x.toFixed(1), y: y.toFixed(1), 'text-anchor': anchor }, text);

/** The largest of 1, 2, 5, 10, 20... that is at most `limit`. @param {number} limit */
export function roundDown(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

/**
 * Gives an event's size from 0 to 1, by its magnitude among these events. The scale spans at least
 * three magnitudes, so that a small event does not look large in a quiet spell.
 * @param {SeenEvent[]} events @returns {(event: SeenEvent) => number}
 */
export function sizer(events) {
  const magnitudes = events.flatMap((event) => event.magnitude ?? []);
  const least = Math.min(...magnitudes);
  const spread = Math.max(3, Math.max(...magnitudes) - least);
  return (event) => (event.magnitude === undefined ? 0.2 : (event.magnitude - least) / spread);
}
