// Recent alerts and gaps: what is still going on first, then the newest.

import { byId, html, pill, show, waiting } from './dom.js';
import { count, moment, range, seconds, span } from './format.js';
import { ALERT_NAMES } from './overview.js';

/** @import {Alert, Gap, View} from './types.js' */
/** @typedef {{tone: string, title: string, from: number, to?: number, text: string}} Entry */

const CAUSES = {
  silence: 'The stream fell silent for too long',
  declared: 'The feed declared an outage',
  heartbeat: 'The feed’s heartbeats stopped',
};

/** @param {Alert} alert @returns {Entry} */
const ofAlert = (alert) => ({
  tone: alert.kind,
  title: `${ALERT_NAMES[alert.kind]} alert${alert.level > 1 ? `, level ${alert.level}` : ''}`,
  from: seconds(alert.since),
  to: alert.state === 'firing' ? undefined : seconds(alert.time),
  text: alert.message,
});

/** @param {Gap} gap @returns {Entry} */
const ofGap = (gap) => ({
  tone: 'gap',
  title: 'Missing events',
  from: seconds(gap.from),
  to: gap.to === null ? undefined : seconds(gap.to),
  text: `${CAUSES[gap.cause]}. About ${count(gap.imputed.mean)} events are missing (likely ${range(gap.imputed, count)}).`,
});

/** @param {Entry} entry */
const item = ({ tone, title, from, to, text }) =>
  html(
    'li',
    {},
    html(
      'span',
      { class: 'heading' },
      pill(to === undefined ? tone : '', title),
      html('small', {}, to === undefined ? `since ${moment(from)}` : `${moment(from)}, for ${span(to - from)}`),
    ),
    text,
  );

/** @param {View} view */
export function showAlerts({ alerts, gaps }) {
  const entries = [...alerts.map(ofAlert), ...gaps.map(ofGap)].sort(
    (a, b) => Number(b.to === undefined) - Number(a.to === undefined) || b.from - a.from,
  );
  show(byId('alerts'), entries.length > 0 ? html('ul', { class: 'log' }, ...entries.map(item)) : waiting('Nothing unusual lately.'));
}
