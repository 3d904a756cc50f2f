// Polls the API and keeps the page in step with it. The stream shown is named in the address.

import { showAlerts } from './alerts.js';
import { showBands } from './bands.js';
import { showCategories } from './categories.js';
import { largestClusters } from './clusters.js';
import { byId, html, show } from './dom.js';
import { showForecast } from './forecast.js';
import { showHeadline } from './headline.js';
import { showMap } from './map.js';
import { byUrgency, showOverview } from './overview.js';
import { showParameters } from './parameters.js';
import { showResiduals } from './residuals.js';
import { forecastMap } from './shading.js';
import { showTimeline } from './timeline.js';
import { showTrees } from './trees.js';

/** @import {StreamList, View} from './types.js' */

const REFRESH_MILLIS = 1000;
const TIMEOUT_MILLIS = 15000;

/** @type {StreamList | undefined} */
let list;
/** @type {View | undefined} */
let view;
/** Shown until the reader picks a stream. @type {string | undefined} */
let firstChoice;
let timer = 0;
let round = 0;

const picked = () => new URLSearchParams(location.hash.slice(1)).get('stream');
const chosen = () => picked() ?? firstChoice;

/** @param {string} address */
async function ask(address) {
  const reply = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MILLIS) }).catch(() => {
    throw new Error('Hawkwatch is not answering.');
  });
  if (reply.ok) return reply.json();
  const problem = await reply.json().catch(() => ({}));
  throw new Error(problem.error ?? `Hawkwatch answered with status ${reply.status}.`);
}

/** @param {StreamList} fresh @returns {Promise<View | undefined>} */
async function askForChosen(fresh) {
  const has = (/** @type {string | undefined} */ name) => fresh.streams.some((row) => row.stream === name);
  if (!has(firstChoice)) firstChoice = [...fresh.streams].sort(byUrgency)[0]?.stream;
  const stream = chosen();
  return stream !== undefined && has(stream) ? ask(`api/streams?${new URLSearchParams({ stream })}`) : undefined;
}

async function refresh() {
  clearTimeout(timer);
  const thisRound = ++round;
  let failure = '';
  try {
    const freshList = await ask('api/streams');
    if (thisRound === round) list = freshList;
    const freshView = await askForChosen(freshList);
    if (thisRound === round) view = freshView;
  } catch (error) {
    failure = /** @type {Error} */ (error).message;
  }
  if (thisRound !== round) return;
  if (!document.hidden) timer = setTimeout(refresh, REFRESH_MILLIS);
  showConnection(failure);
  draw();
}

/** @param {string} failure */
function showConnection(failure) {
  const absent = list?.unreachable ?? [];
  const problem = failure
    ? `${failure} What is shown may be out of date; the page keeps trying.`
    : absent.length > 0 && `No answer from ${absent.join(', ')}, so some streams may be missing.`;
  document.body.classList.toggle('stale', failure !== '');
  byId('problem').hidden = !problem;
  show(byId('problem'), problem);
  byId('connection').className = `pill ${failure ? 'bad' : 'ok'}`;
  show(byId('connection'), failure ? 'Offline' : 'Live');
}

function draw() {
  if (!list) return;
  const stream = chosen();
  const shown = view?.status.stream === stream ? view : undefined;
  showOverview(list.streams, stream);
  document.title = shown ? `${stream} · Hawkwatch` : 'Hawkwatch';
  byId('stream').hidden = !shown;
  byId('empty').hidden = list.streams.some((row) => row.stream === stream);
  if (shown) showStream(shown);
  else showNothing(stream);
}

/** @param {View} shown */
function showStream(shown) {
  const clusters = largestClusters(shown.events);
  showHeadline(shown);
  // First, because the other panels' widths depend on whether there is a map.
  showMap(shown.events, clusters, forecastMap(shown.status));
  showTimeline(shown, clusters);
  showCategories(shown.status);
  showBands(shown.status.posterior);
  showForecast(shown.status);
  showTrees(shown.events, clusters);
  showAlerts(shown);
  showParameters(shown.status);
  showResiduals(shown.status.posterior);
}

/** @param {string | undefined} stream */
function showNothing(stream) {
  show(
    byId('empty'),
    html('h1', { class: 'name' }, stream === undefined ? 'No streams yet' : `No stream named “${stream}”`),
    html('p', {}, 'A stream appears here with its first event. Send a file of events, or follow a live feed:'),
    html('pre', {}, 'hawkwatch send events.csv --stream my-stream\nhawkwatch poll usgs'),
  );
}

/** @type {HTMLDetailsElement} */ (byId('guide')).open = matchMedia('(min-width: 861px)').matches;
byId('filter').addEventListener('input', draw);
addEventListener('resize', draw);
addEventListener('hashchange', refresh);
document.addEventListener('visibilitychange', refresh);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', draw);
refresh();
