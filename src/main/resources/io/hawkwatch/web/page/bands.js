// The curves that a model has learned, each inside its posterior band.

import { byId, html, show, svg } from './dom.js';
import { label, line, picture, roundDown } from './drawing.js';
import { DAY, number, rateUnit, seconds, span, tick } from './format.js';

/** @import {Spot} from './drawing.js' */
/** @import {Band, Posterior} from './types.js' */
/** @typedef {{share: (value: number) => number, ticks: number[]}} Scale */

/**
 * How one kind of band is drawn. `at` and `factor` convert the record's numbers to those shown.
 * @typedef {{title: string, note: string, at: number[], across: Scale, write: (at: number) => string,
 *   factor: number, logarithmic: boolean}} Look
 */

const HEIGHT = 190;
const MARGIN = { left: 50, right: 12, top: 8, bottom: 20 };
const NARROWEST = 280;
const GUTTER = 16;
const TICK_SPACING = 80;
/** A logarithmic axis of values shows at most this ratio. */
const DEEPEST = 1e8;
const TIME_STEPS = [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, ...[1, 2, 7, 14, 30, 91, 182].map((days) => days * DAY)];
const YEAR = 365.25 * DAY;
const DELAYS = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 60, 600, 3600, 6 * 3600, DAY, 10 * DAY, 100 * DAY, YEAR, 10 * YEAR, 100 * YEAR];

/** @param {number} from @param {number} to @param {number} step @returns {Scale} */
function linear(from, to, step) {
  const first = Math.ceil(from / step);
  const length = step > 0 ? Math.floor(to / step) - first + 1 : 0;
  return { share: (value) => (value - from) / (to - from || 1), ticks: Array.from({ length }, (_, index) => (first + index) * step) };
}

/** Values under `from` sit on it. @param {number} from @param {number} to @param {number[]} marks @returns {Scale} */
const logarithmic = (from, to, marks) => ({
  share: (value) => Math.log(Math.max(value, from) / from) / (Math.log(to / from) || 1),
  ticks: marks.filter((mark) => mark >= from && mark <= to),
});

/** @param {number[]} at */
const isGeometric = (at) => at.length > 2 && at[0] > 0 && at[at.length - 1] - at[at.length - 2] > 3 * (at[1] - at[0]);

/** @param {Band} band @param {Posterior} posterior @returns {Look} */
function look(band, posterior) {
  const unit = rateUnit(Math.max(...band.values.map((value) => value.mean)));
  const first = band.at[0];
  const last = band.at[band.at.length - 1];
  if (band.of === 'background') {
    const at = band.at.map((days) => seconds(posterior.from) + days * DAY);
    const reach = ((last - first) * DAY) / 4;
    const step = reach >= YEAR ? YEAR * roundDown(reach / YEAR) : (TIME_STEPS.filter((each) => each <= reach).pop() ?? roundDown(reach));
    const across = linear(at[0], at[at.length - 1], step);
    // A mean year's multiples fall up to a day before the new year.
    const write = (/** @type {number} */ time) => tick(step >= YEAR ? time + 2 * DAY : time, step);
    return { title: 'Background', note: `events per ${unit.name} that nothing triggered`, at, across, write, factor: unit.days, logarithmic: false };
  }
  if (band.of === 'delay') {
    const at = band.at.map((days) => days * DAY);
    const geometric = isGeometric(at);
    const size = DAY * rateUnit(1 / last).days;
    const base = size > last * DAY ? (DELAYS.filter((each) => each <= last * DAY).pop() ?? 1) : size;
    const across = geometric ? logarithmic(at[0], last * DAY, DELAYS) : linear(0, last * DAY, base * roundDown((last * DAY) / base / 3));
    const title = band.magnitude === undefined ? 'Delay' : `Delay after an M${number(band.magnitude)}`;
    const write = (/** @type {number} */ delay) => (delay === 0 ? '0' : span(delay));
    return { title, note: `density of the wait from cause to effect, per ${unit.name}`, at, across, write, factor: unit.days, logarithmic: geometric };
  }
  const means = band.values.map((value) => value.mean);
  return {
    title: 'Productivity',
    note: 'events that one of each magnitude triggers',
    at: band.at,
    across: linear(first, last, roundDown((last - first) / 3)),
    write: (magnitude) => `M${number(magnitude)}`,
    factor: 1,
    logarithmic: Math.max(...means) > 100 * Math.min(...means),
  };
}

/** @param {Band} band @param {Look} look @returns {Scale} */
function valueScale({ values }, { factor, logarithmic: isLogarithmic }) {
  const most = factor * Math.max(...values.flatMap((value) => [value.upper, value.mean])) || 1;
  if (!isLogarithmic) return linear(0, most, roundDown(most / 2));
  const least = Math.max(most / DEEPEST, Math.min(most / 10, factor * Math.min(...values.map((value) => value.lower))));
  const stride = Math.ceil(Math.log10(most / least) / 5);
  const top = Math.floor(Math.log10(most));
  return logarithmic(least, most, Array.from({ length: 6 }, (_, index) => 10 ** (top - stride * index)));
}

/** @param {Band} band @param {Posterior} posterior @param {number} width */
function chart(band, posterior, width) {
  const shown = look(band, posterior);
  const up = valueScale(band, shown);
  const right = width - MARGIN.right;
  const base = HEIGHT - MARGIN.bottom;
  const x = (/** @type {number} */ at) => MARGIN.left + (right - MARGIN.left) * shown.across.share(at);
  const y = (/** @type {number} */ value) => base - (base - MARGIN.top) * up.share(value);
  /** @param {'mean' | 'lower' | 'upper'} stat @returns {Spot[]} */
  const spots = (stat) => band.values.map((value, index) => [x(shown.at[index]), y(shown.factor * value[stat])]);
  let taken = -Infinity;
  const spaced = shown.across.ticks.filter((at) => x(at) - taken > TICK_SPACING && x(at) < width - 32 && (taken = x(at)));
  return html(
    'figure',
    {},
    html('figcaption', { class: 'note' }, html('b', {}, shown.title), `: ${shown.note}${shown.logarithmic ? ', on a log scale' : ''}`),
    picture(
      width,
      HEIGHT,
      `${shown.title}, with its likely range`,
      ...up.ticks.flatMap((level) => [line('grid', [MARGIN.left, y(level)], [right, y(level)]), label([MARGIN.left - 6, y(level) + 4], 'end', number(level))]),
      ...spaced.flatMap((at) => [line('grid', [x(at), MARGIN.top], [x(at), base]), label([x(at), HEIGHT - 4], 'middle', shown.write(at))]),
      svg('g', { class: 'rate' }, line('band', ...spots('upper'), ...spots('lower').reverse()), line('curve', ...spots('mean'))),
    ),
  );
}

/** @param {Posterior | undefined} posterior */
export function showBands(posterior) {
  const holder = byId('bands');
  // The other backgrounds are told in full by mu and the daily cycle.
  const bands = (posterior?.bands ?? []).filter((band) => band.at.length > 1 && (band.of !== 'background' || posterior?.background === 'erlang'));
  byId('bands-card').hidden = bands.length === 0;
  if (!posterior || bands.length === 0) return show(holder);
  const fitting = Math.max(1, Math.floor((holder.clientWidth + GUTTER) / (NARROWEST + GUTTER)));
  const columns = Math.ceil(bands.length / Math.ceil(bands.length / fitting));
  const width = Math.floor((holder.clientWidth - GUTTER * (columns - 1)) / columns) - 1;
  show(holder, ...bands.map((band) => chart(band, posterior, width)));
}
