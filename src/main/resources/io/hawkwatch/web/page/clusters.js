// The largest clusters: which they are, their colours, and their family trees.

import { byId, html, show, svg, waiting } from './dom.js';
import { circle, picture, sizer } from './drawing.js';
import { plural, seconds, span } from './format.js';

/** @import {Spot} from './drawing.js' */
/** @import {SeenEvent} from './types.js' */
/** @typedef {{id: string, events: SeenEvent[], hue: string}} Cluster */

const HUES = ['c0', 'c1', 'c2', 'c3', 'c4', 'c5'];
const TREE_HEIGHTS = [120, 66, 66];
const MOST_NODES = 200;
const PADDING = 8;

/** A cluster keeps its colour for as long as it stays among the largest. @type {Map<string, string>} */
let hueById = new Map();

/** @param {SeenEvent[]} events oldest first @returns {Cluster[]} largest first */
export function largestClusters(events) {
  /** @type {Map<string, SeenEvent[]>} */
  const members = new Map();
  for (const event of events) {
    if (event.cluster === undefined) continue;
    if (!members.get(event.cluster)?.push(event)) members.set(event.cluster, [event]);
  }
  const largest = [...members]
    .filter(([, each]) => each.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, HUES.length);
  const free = HUES.filter((hue) => !largest.some(([id]) => hueById.get(id) === hue));
  const clusters = largest.map(([id, each]) => ({ id, events: each, hue: hueById.get(id) ?? free.shift() ?? 'loose' }));
  hueById = new Map(clusters.map(({ id, hue }) => [id, hue]));
  return clusters;
}

/** @param {Cluster[]} clusters @returns {(event: SeenEvent) => string} */
export const hues = (clusters) => (event) => clusters.find(({ id }) => id === event.cluster)?.hue ?? 'loose';

/**
 * Gives each leaf a row of its own, and puts each parent in the middle of its children's rows.
 * @param {SeenEvent[]} events @returns {{parents: Map<SeenEvent, SeenEvent>, rows: Map<SeenEvent | undefined, number>}}
 *     rows from 0 to 1; `undefined` stands for the causes that are too old to be among the events
 */
function arrange(events) {
  /** @type {Map<string | undefined, SeenEvent>} */
  const earlier = new Map();
  /** @type {Map<SeenEvent, SeenEvent>} */
  const parents = new Map();
  for (const event of events) {
    const parent = earlier.get(event.parent);
    if (parent) parents.set(event, parent);
    earlier.set(event.id, event);
  }
  /** @type {Map<SeenEvent | undefined, number>} */
  const rows = new Map();
  let leaves = 0;
  /** @param {SeenEvent | undefined} node */
  const place = (node) => {
    const first = leaves;
    const children = events.filter((event) => parents.get(event) === node);
    // Alternating sides makes a fan around the parent.
    [...children.filter((_, index) => index % 2), ...children.filter((_, index) => index % 2 === 0).reverse()].forEach(place);
    if (children.length === 0) leaves++;
    rows.set(node, (first + leaves) / 2);
  };
  place(undefined);
  rows.forEach((row, node) => rows.set(node, row / leaves));
  return { parents, rows };
}

/** @param {Cluster} cluster @param {(event: SeenEvent) => number} size @param {number} width @param {number} height */
function tree(cluster, size, width, height) {
  const events = cluster.events.slice(0, MOST_NODES);
  const { parents, rows } = arrange(events);
  const rooted = events.some((event) => event.id === cluster.id);
  const start = seconds(events[0].time);
  const length = seconds(events[events.length - 1].time) - start || 1;
  const left = rooted ? PADDING : 4 * PADDING;
  /** @param {SeenEvent | undefined} node @returns {Spot} */
  const spot = (node) => [
    node ? left + (width - left - PADDING) * Math.sqrt(Math.max(0, seconds(node.time) - start) / length) : PADDING,
    PADDING / 2 + (height - PADDING) * (rows.get(node) ?? 0),
  ];
  const edges = events
    .filter((event) => parents.has(event) || !rooted)
    .map((event) => {
      const [[x0, y0], [x1, y1]] = [spot(parents.get(event)), spot(event)];
      return `M${x0} ${y0}C${(x0 + x1) / 2} ${y0} ${(x0 + x1) / 2} ${y1} ${x1} ${y1}`;
    });
  const magnitudes = cluster.events.flatMap((event) => event.magnitude ?? []);
  const facts = [
    `over ${span(seconds(cluster.events[cluster.events.length - 1].time) - start)}`,
    magnitudes.length > 0 && `up to M${Math.max(...magnitudes).toFixed(1)}`,
    !rooted && 'begun earlier',
    cluster.events.length > MOST_NODES && `first ${MOST_NODES} drawn`,
  ];
  return html(
    'div',
    { class: `tree ${cluster.hue}`, title: `Cluster ${cluster.id}` },
    html('p', {}, html('b', {}, plural(cluster.events.length, 'event')), html('small', {}, ` ${facts.filter(Boolean).join(', ')}`)),
    picture(
      width,
      height,
      'Which event triggered which',
      svg('path', { class: 'edge', d: edges.join('') }),
      ...events.map((event) => circle('dot', spot(event), 1.8 + 5 * size(event) ** 2)),
      !rooted && circle('hollow', spot(undefined), 4),
    ),
  );
}

/** @param {SeenEvent[]} events @param {Cluster[]} clusters */
export function showClusters(events, clusters) {
  const holder = byId('clusters');
  if (clusters.length === 0) return show(holder, waiting('No recent event is likely to have triggered another.'));
  const size = sizer(events);
  const width = holder.clientWidth;
  show(holder, ...clusters.slice(0, TREE_HEIGHTS.length).map((cluster, rank) => tree(cluster, size, width, TREE_HEIGHTS[rank])));
}
