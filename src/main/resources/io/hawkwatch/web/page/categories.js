// A multivariate model's categories: who sets off whom, and each one's rate and forecast.

import { byId, html, show } from './dom.js';
import { DAY, count, horizonName, number, range, rateUnit, span } from './format.js';

/** @import {CategoryMatrix, Estimate, Posterior, Status} from './types.js' */

const SHADES = 5;
const ROOM_FOR_A_RANGE = 74;
/** The darkest shade needs at least this many offspring, so that weak links all stay pale. */
const STRONG = 0.3;

/** @param {string} name @param {'row' | 'col'} scope */
const heading = (name, scope) => html('th', { scope, title: name }, html('span', { class: 'name' }, name));

/** A record's own entry, since a category may be called "constructor". @template T @param {Record<string, T> | undefined} record @param {string} name */
const own = (record, name) => (record && Object.hasOwn(record, name) ? record[name] : undefined);

/** @param {CategoryMatrix} matrix @param {Posterior['parameters']} parameters @param {number} width */
function heatTable({ names, branching }, parameters, width) {
  const roomy = width / (names.length + 1) >= ROOM_FOR_A_RANGE;
  const most = Math.max(STRONG, ...branching.flat().map((each) => each.mean));
  const write = (/** @type {number} */ value) => (value < 100 ? value.toFixed(2) : number(value));
  /** @param {number} parent @param {number} child */
  const cell = (parent, child) => {
    const offspring = branching[parent][child];
    const decay = own(parameters, `decay.${names[parent]}.${names[child]}`);
    const delay = decay ? `, after about ${span(DAY / decay.median)}` : '';
    return html(
      'td',
      { class: `heat${Math.round((SHADES * offspring.mean) / most)}`, title: `${names[parent]} → ${names[child]}: ${range(offspring, write)}${delay}` },
      html('b', {}, write(offspring.mean)),
      roomy && html('small', {}, `${write(offspring.lower)}–${write(offspring.upper)}`),
    );
  };
  return html(
    'table',
    { class: roomy ? 'heat' : 'heat tight' },
    html('thead', {}, html('tr', {}, html('th', {}, 'Cause ↓'), ...names.map((name) => heading(name, 'col')))),
    html('tbody', {}, ...names.map((name, parent) => html('tr', {}, heading(name, 'row'), ...names.map((_, child) => cell(parent, child))))),
  );
}

/** @param {Estimate | undefined} estimate @param {(value: number) => string} write */
const estimateCell = (estimate, write) =>
  html('td', {}, estimate ? write(estimate.mean) : '–', estimate && html('small', {}, `${write(estimate.lower)}–${write(estimate.upper)}`));

/** @param {Status} status @param {CategoryMatrix} matrix */
function rates({ intensity, forecast, posterior, usualRate }, { names, stationary }) {
  const unit = rateUnit(usualRate);
  const rate = (/** @type {number} */ perDay) => number(perDay * unit.days);
  const horizons = forecast?.horizons ?? [];
  const titles = ['', 'Now', 'Background', 'Long run', ...horizons.map((each) => horizonName(each.horizon))];
  /** @param {string} name @param {number} index */
  const row = (name, index) =>
    html(
      'tr',
      {},
      heading(name, 'row'),
      estimateCell(own(intensity?.categories, name), rate),
      estimateCell(own(posterior?.parameters, `mu.${name}`), rate),
      estimateCell(stationary[index], rate),
      ...horizons.map((each) => estimateCell(own(each.categories, name)?.count, count)),
    );
  return [
    html('p', { class: 'note' }, `Rates per ${unit.name}, then the events expected within each horizon.`),
    html(
      'div',
      { class: 'scroll' },
      html('table', {}, html('thead', {}, html('tr', {}, ...titles.map((title) => html('th', {}, title)))), html('tbody', {}, ...names.map(row))),
    ),
  ];
}

/** @param {Status} status */
export function showCategories(status) {
  const { posterior } = status;
  const matrix = posterior?.categories;
  byId('matrix-card').hidden = byId('categories-card').hidden = !matrix;
  show(byId('matrix'), matrix && heatTable(matrix, posterior.parameters, byId('matrix').clientWidth));
  show(byId('categories'), ...(matrix ? rates(status, matrix) : []));
}
