// The list of streams, those that need attention first.

import { byId, html, pill, show } from './dom.js';
import { number, plural, rateUnit, whole } from './format.js';

/** @import {Row, State} from './types.js' */

const MOST_ROWS = 100;
const ROWS_WITHOUT_FILTER = 8;

export const ALERT_NAMES = { spike: 'Spike', surge: 'Surge', gap: 'Gap' };

/** @param {Row} a @param {Row} b */
export const byUrgency = (a, b) =>
  Math.sign(b.alerts.length) - Math.sign(a.alerts.length) || a.stream.localeCompare(b.stream, 'en', { numeric: true });

/** @param {State} state */
export function statePills(state) {
  const kinds = new Set(state.alerts.map((alert) => alert.kind));
  if (state.gap) kinds.add('gap');
  const pills = [...kinds].map((kind) => pill(kind, ALERT_NAMES[kind]));
  if (state.provisional) pills.push(pill('', 'Learning'));
  else if (state.warning) pills.push(pill('warn', 'Old fit'));
  return html('span', { class: 'pills' }, ...(pills.length > 0 ? pills : [pill('ok', 'Normal')]));
}

/** @param {Row} row @param {boolean} current */
function link(row, current) {
  const unit = rateUnit(row.usualRate);
  const rate = row.intensity && `${number(row.intensity.mean * unit.days)} per ${unit.name}`;
  return html(
    'a',
    { class: 'row', href: `#${new URLSearchParams({ stream: row.stream })}`, 'aria-current': current && 'page' },
    html('span', { class: 'name' }, row.stream),
    html('span', { class: 'heading' }, html('small', {}, rate ?? plural(row.events, 'event')), statePills(row)),
  );
}

/** @param {Row[]} rows @param {string | undefined} chosen */
export function showOverview(rows, chosen) {
  const filter = /** @type {HTMLInputElement} */ (byId('filter'));
  filter.hidden = rows.length <= ROWS_WITHOUT_FILTER && filter.value === '';
  const wanted = filter.value.toLowerCase();
  const matching = rows.filter((row) => row.stream.toLowerCase().includes(wanted)).sort(byUrgency);
  const alerting = rows.filter((row) => row.alerts.length > 0).length;
  show(byId('fleet'), `${plural(rows.length, 'stream')}, ${alerting > 0 ? whole(alerting) : 'none'} alerting`);
  show(
    byId('streams'),
    ...matching.slice(0, MOST_ROWS).map((row) => link(row, row.stream === chosen)),
    matching.length > MOST_ROWS && html('small', {}, `${whole(matching.length - MOST_ROWS)} more. Search by name.`),
    matching.length === 0 && wanted !== '' && html('small', {}, 'No name matches.'),
  );
}
