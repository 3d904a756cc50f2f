// The largest clusters as family trees, on a square-root axis of time.

import { byId, html, show, svg, waiting } from './dom.js';
import { circle, picture, sizer } from './drawing.js';
import { plural, seconds, span } from './format.js';

/** @import {Cluster} from './clusters.js' */
/** @import {Spot} from './drawing.js' */
/** @import {SeenEvent} from './types.js' */
/** @typedef {SeenEvent | undefined} Cause `undefined` stands for causes too old to be among the events */

const HEIGHTS = [120, 66, 66];
const CHAIN_HEIGHT = 44;
const PADDING = 8;
/** Childless events are thinned to about one for this many pixels of height. */
const PIXELS_PER_LEAF = 1.5;

/** @param {SeenEvent[]} events oldest first @returns {Map<Cause, SeenEvent[]>} */
function childrenByCause(events) {
  /** @type {Map<string | undefined, SeenEvent>} */
  const known = new Map(events.map((event) => [event.id, event]));
  /** @type {Map<Cause, SeenEvent[]>} */
  const children = new Map();
  for (const event of events) {
    const cause = known.get(event.parent);
    if (!children.get(cause)?.push(event)) children.set(cause, [event]);
  }
  return children;
}

/**
 * Gives each leaf a row of its own, and puts each cause in the middle of its children's rows.
 * @param {Map<Cause, SeenEvent[]>} children @param {number} thinning one leaf in this many is kept
 * @returns {{rows: Map<Cause, number>, links: [Cause, SeenEvent][]}} rows run from 0 to 1
 */
function arrange(children, thinning) {
  /** @type {Map<Cause, number>} */
  const rows = new Map();
  /** @type {[Cause, SeenEvent][]} */
  const links = [];
  let leaves = 0;
  /** @param {Cause} cause */
  const place = (cause) => {
    const first = leaves;
    const kept = (children.get(cause) ?? []).filter((child, index) => children.has(child) || index % thinning === 0);
    // Alternating sides makes a fan around the cause.
    for (const child of [...kept.filter((_, index) => index % 2), ...kept.filter((_, index) => index % 2 === 0).reverse()]) {
      links.push([cause, child]);
      place(child);
    }
    if (kept.length === 0) leaves++;
    rows.set(cause, (first + leaves) / 2);
  };
  place(undefined);
  rows.forEach((row, cause) => rows.set(cause, row / leaves));
  return { rows, links };
}

/** A link along a row hops, so that each step of a chain can be seen. @param {Spot} from @param {Spot} to */
function curve([x0, y0], [x1, y1]) {
  const middle = (x0 + x1) / 2;
  return y0 === y1
    ? `M${x0} ${y0}Q${middle} ${y0 - Math.min(28, x1 - x0)} ${x1} ${y1}`
    : `M${x0} ${y0}C${middle} ${y0} ${middle} ${y1} ${x1} ${y1}`;
}

/** @param {Cluster} cluster @param {(event: SeenEvent) => number} size @param {number} width @param {number} room */
function tree({ id, events, hue }, size, width, room) {
  const children = childrenByCause(events);
  const leaves = events.filter((event) => !children.has(event)).length;
  const height = leaves === 1 ? CHAIN_HEIGHT : room;
  const { rows, links } = arrange(children, Math.ceil((leaves * PIXELS_PER_LEAF) / height));
  const rooted = events.some((event) => event.id === id);
  const start = seconds(events[0].time);
  const length = seconds(events[events.length - 1].time) - start;
  const left = rooted ? PADDING : 4 * PADDING;
  /** @param {Cause} node @returns {Spot} */
  const spot = (node) => [
    node ? left + (width - left - PADDING) * Math.sqrt(Math.max(0, seconds(node.time) - start) / (length || 1)) : PADDING,
    PADDING / 2 + (height - PADDING) * (rows.get(node) ?? 0),
  ];
  const magnitudes = events.flatMap((event) => event.magnitude ?? []);
  const facts = [
    `over ${span(length)}`,
    magnitudes.length > 0 && `up to M${Math.max(...magnitudes).toFixed(1)}`,
    leaves === 1 && 'in a chain',
    !rooted && 'begun earlier',
    links.length < events.length && `${links.length} drawn`,
  ];
  const edges = links.filter(([cause]) => cause || !rooted).map(([cause, child]) => curve(spot(cause), spot(child)));
  return html(
    'div',
    { class: `tree ${hue}`, title: `Cluster ${id}` },
    html('p', {}, html('b', {}, plural(events.length, 'event')), html('small', {}, ` ${facts.filter(Boolean).join(', ')}`)),
    picture(
      width,
      height,
      'Which event triggered which',
      svg('path', { class: 'edge', d: edges.join('') }),
      ...links.map(([, event]) => circle('dot', spot(event), 1.8 + 5 * size(event) ** 2)),
      !rooted && circle('hollow', spot(undefined), 4),
    ),
  );
}

/** @param {SeenEvent[]} events @param {Cluster[]} clusters */
export function showTrees(events, clusters) {
  const holder = byId('clusters');
  if (clusters.length === 0) return show(holder, waiting('No recent event is likely to have triggered another.'));
  const size = sizer(events);
  const width = holder.clientWidth;
  show(holder, ...clusters.slice(0, HEIGHTS.length).map((cluster, rank) => tree(cluster, size, width, HEIGHTS[rank])));
}
